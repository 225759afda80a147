"""Questions that ask for the next move of a trace, with feedback for every answer."""

from dataclasses import dataclass

from ocsg.analysis.lesson.sentences import gap
from ocsg.model.instance import Instance
from ocsg.solvers.de.plain_repair import Move


@dataclass(frozen=True)
class QuizOption:
    label: str
    right: bool
    feedback: str


@dataclass(frozen=True)
class Question:
    prompt: str
    answers: tuple[QuizOption, ...]


def predict(instance: Instance, before: Move, move: Move) -> Question | None:
    """A question to ask while `before` is on show; None where there is nothing to reason out."""
    agents = range(len(instance.agents))
    if move.agent in before.rivals and (move.kind, move.resource) == (before.kind, before.resource):
        return None  # The sentence on show names the loser of its tie, who is next.
    if move.kind in ("top-up", "outsider"):
        prompt = f"Now {gap(instance, before, move)}. Who gives next?"
        return Question(prompt, tuple(_giver(instance, before, move, agent) for agent in agents))
    if move.kind == "trim":
        prompt = f"Now {gap(instance, before, move)}. Who is cut next?"
        return Question(prompt, tuple(_cut(instance, before, move, agent) for agent in agents))
    if move.kind == "cap":
        return _cap(instance, before, move)
    if move.kind == "leave":
        prompt = f"{instance.tasks[move.task]} has exactly what it needs. Who leaves its coalition?"
        return Question(prompt, tuple(_leaver(instance, before, move, agent) for agent in agents))
    return None


def why_not(instance: Instance, before: Move, move: Move, agent: int) -> str:
    """Why an agent cannot make the next move. It does not give away who can."""
    if move.kind == "cap":
        name, resource = instance.agents[agent], instance.resources[move.resource]
        if before.tensor[agent, move.task, move.resource] == 0:
            return f"{name} offers {instance.tasks[move.task]} no {resource}."
        return f"{name} has enough {resource} left for that offer, so it stays as it is."
    option = {"trim": _cut, "leave": _leaver}.get(move.kind, _giver)
    return option(instance, before, move, agent).feedback


def _giver(instance: Instance, before: Move, move: Move, agent: int) -> QuizOption:
    name, resource = instance.agents[agent], instance.resources[move.resource]
    left = before.remainder[agent, move.resource]
    if agent == move.agent or agent in move.rivals:
        why = (
            f"No member has more {resource} left than {name}'s {left}."
            if move.kind == "top-up"
            else f"No member has any {resource} left, and no outsider more than {name}'s {left}."
        )
        return QuizOption(name, True, why + _lot(instance, move))
    rival = "another member" if move.kind == "top-up" else "another outsider"
    if left == 0:
        return QuizOption(name, False, f"{name} has no {resource} left.")
    if move.kind == "top-up" and not before.members[agent, move.task]:
        return QuizOption(name, False, f"{name} is not a member, and members are asked first.")
    return QuizOption(name, False, f"{name} has {left} left, but {rival} has more, and goes first.")


def _cut(instance: Instance, before: Move, move: Move, agent: int) -> QuizOption:
    name, resource = instance.agents[agent], instance.resources[move.resource]
    given = before.tensor[agent, move.task, move.resource]
    if agent == move.agent or agent in move.rivals:
        why = f"The smallest contribution is cut first, and {name} gives only {given}."
        return QuizOption(name, True, why + _lot(instance, move))
    if given == 0:
        task = instance.tasks[move.task]
        return QuizOption(
            name, False, f"{name} gives {task} no {resource}: there is nothing to cut."
        )
    return QuizOption(
        name, False, f"{name} gives {given}, but a smaller contribution is cut first."
    )


def _leaver(instance: Instance, before: Move, move: Move, agent: int) -> QuizOption:
    name, task = instance.agents[agent], instance.tasks[move.task]
    if not before.members[agent, move.task]:
        return QuizOption(name, False, f"{name} is not in {task}'s coalition.")
    if before.tensor[agent, move.task].any():
        return QuizOption(name, False, f"{name} still gives {task} something, and so stays.")
    return QuizOption(
        name, True, f"{name} gives {task} nothing, and would only cost communication."
    )


def _cap(instance: Instance, before: Move, move: Move) -> Question:
    name, resource = instance.agents[move.agent], instance.resources[move.resource]
    offer, left = int(before.tensor[move.cell]), int(move.tensor[move.cell])
    holds = int(instance.capacity[move.agent, move.resource])
    # Where two of these numbers are equal, the later reason stands.
    reasons = {
        0: "Repair keeps as much of an offer as it can.",
        holds: f"{name} held {holds} at the start, but earlier tasks have used some.",
        offer: f"{name} does not have {offer} {resource} left.",
        left: f"An offer is capped at what its agent has left, and {name} has {left}.",
    }
    return Question(
        f"{name} offers {offer} {resource} to {instance.tasks[move.task]}. "
        "What will that number be next?",
        tuple(
            QuizOption(str(amount), amount == left, reasons[amount]) for amount in sorted(reasons)
        ),
    )


def _lot(instance: Instance, move: Move) -> str:
    return f" It is a tie, and the lot picks {instance.agents[move.agent]}." if move.rivals else ""
