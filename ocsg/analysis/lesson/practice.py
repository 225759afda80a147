"""A repair whose moves a student makes: which one is due, and what is wrong with a wrong one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from ocsg.analysis.lesson.questions import why_not
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.solvers.de.plain_repair import Kind, Move, moves_in_order

# The other kinds of move leave nothing to choose, and make themselves.
ASKED: tuple[Kind, ...] = ("cap", "top-up", "outsider", "trim", "leave")


class Answer(NamedTuple):
    agent: int
    amount: int  # A capped offer, what is added, or what is taken back; 0 for one who leaves.


class Mistake(NamedTuple):
    why: str  # It names neither the right agent nor the right amount.
    right_agent: bool


@dataclass(frozen=True)
class Practice:
    instance: Instance
    tensor: Ints
    order: tuple[int, ...]
    moves: tuple[Move, ...]  # The whole repair, with the student's choices so far.
    answers: tuple[Answer, ...] = ()  # The accepted ones.

    @classmethod
    def begin(cls, instance: Instance, tensor: Ints, order: Sequence[int]) -> "Practice":
        return cls(instance, tensor, tuple(order), tuple(moves_in_order(instance, tensor, order)))

    @property
    def asked(self) -> list[int]:
        """The places in `moves` of those that the student makes."""
        return [place for place, move in enumerate(self.moves) if move.kind in ASKED]

    @property
    def due(self) -> int:
        """The place of the move to make now, or of "done"."""
        return [*self.asked, len(self.moves) - 1][len(self.answers)]

    @property
    def finished(self) -> bool:
        return len(self.answers) == len(self.asked)

    def mistake_in(self, answer: Answer) -> Mistake | None:
        before, move = self.moves[self.due - 1 : self.due + 1]
        choices = self._choices()
        if answer.agent not in choices:
            return Mistake(why_not(self.instance, before, move, answer.agent), right_agent=False)
        chosen = choices[answer.agent]
        if answer.amount == _amount_of(chosen):
            return None
        return Mistake(_wrong_amount(self.instance, before, chosen, answer.amount), True)

    def after(self, answers: Iterable[Answer]) -> "Practice":
        """With these answers accepted, up to the first wrong one."""
        practice = self
        for answer in answers:
            known = answer.agent < len(self.instance.agents)
            if practice.finished or not known or practice.mistake_in(answer):
                break
            practice = practice._accepting(answer)
        return practice

    def _choices(self) -> dict[int, Move]:
        """Each agent whom the rules allow to move now, and that move."""
        move = self.moves[self.due]
        if move.kind in ("cap", "leave"):  # These do not affect each other: any order will do.
            alike = takewhile(lambda other: _step(other) == _step(move), self.moves[self.due :])
            return {other.agent: other for other in alike}
        return dict.fromkeys((move.agent, *move.rivals), move)  # A tie means an equal amount.

    def _accepting(self, answer: Answer) -> "Practice":
        answers = (*self.answers, answer)
        if answer.agent == self.moves[self.due].agent:
            return replace(self, answers=answers)
        picked = [
            (*_step(self.moves[place]), each.agent)
            for place, each in zip(self.asked, answers, strict=False)
        ]

        def rank(*claim: object) -> int:
            return picked.index(claim) if claim in picked else len(picked)

        moves = tuple(moves_in_order(self.instance, self.tensor, self.order, rank))
        return replace(self, moves=moves, answers=answers)


def _step(move: Move) -> tuple[Kind, int, int]:
    return move.kind, move.task, move.resource


def _amount_of(move: Move) -> int:
    return int(move.tensor[move.cell]) if move.kind == "cap" else abs(move.change)


def _wrong_amount(instance: Instance, before: Move, move: Move, amount: int) -> str:
    if move.kind == "leave":
        return "One who leaves gives nothing."
    task, resource = instance.tasks[move.task], instance.resources[move.resource]
    left, given = before.remainder[move.agent, move.resource], before.tensor[move.cell]
    too_little = amount < _amount_of(move)
    if move.kind == "cap":
        if too_little:
            return f"{amount} cuts more than it must: the repair keeps all of an offer that it can."
        if amount <= instance.capacity[move.agent, move.resource]:
            return f"{amount} is more than is left: earlier tasks have used some of it."
        return f"{amount} is more {resource} than this agent has left."
    if amount == move.tensor[move.cell]:
        return "Enter how much the cell changes, not what it holds afterwards."
    if move.kind == "trim":
        if too_little:
            return (
                f"With {amount} back, {task} still gets too much, and this agent can be cut more."
            )
        if amount > given:
            return f"{amount} is more {resource} than this agent gives {task}."
        return f"With {amount} back, {task} would be short."
    if too_little:
        return f"With {amount} more, {task} is still short, and this agent has more to give."
    if amount > left:
        return f"{amount} is more {resource} than this agent has left."
    return f"With {amount} more, {task} would get more than it needs."
