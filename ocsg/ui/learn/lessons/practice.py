"""Practice: the student makes the repair's moves, on a random tensor or a worksheet's case.

The server judges each move, so the browser never holds the answer to the one that is due.
"""

from dataclasses import replace
from typing import Any

from ocsg.analysis.lesson.breeding import random_tensor
from ocsg.analysis.lesson.practice import Answer, Mistake, Practice
from ocsg.analysis.worksheet.cases import case_of
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT, MAX_SEED
from ocsg.model.phrases import counted, listed
from ocsg.solvers.de.plain_repair import Move, trace_repair
from ocsg.ui.learn.lessons.repair import move_slide, waiting_after
from ocsg.ui.learn.nodes import Node, button, el, form, row
from ocsg.ui.learn.place import Place, numbers_from, numbers_text
from ocsg.ui.learn.pseudocode import pseudocode
from ocsg.ui.learn.slices import Slices, name
from ocsg.ui.learn.slide import LAST_STEP, Lesson, Slide

_AFRESH: dict[str, Any] = {"moves": "", "answer": "", "slips": 0, "step": 1}
# For each kind of move: what is asked, and the words before and after the amount.
_GIVE = "{task} is short of {resource}. Who gives next, and how much?", "gives", "more {resource}"
_WORDS = {
    "cap": (
        "An offer of {resource} to {task} must be capped. Whose, and at what amount?",
        "is capped at",
        "{resource}",
    ),
    "top-up": _GIVE,
    "outsider": _GIVE,  # The same words: which of the two it is, is part of the question.
    "trim": (
        "{task} gets too much {resource}. Who is cut next, and by how much?",
        "takes back",
        "{resource}",
    ),
    "leave": ("{task} has exactly what it needs. Who leaves its coalition?", "leaves", ""),
}


def _slides(instance: Instance, place: Place) -> list[Slide]:
    """One for each move made, to look back on, and then the move that is due."""
    try:
        practice = _begun(instance, place)
    except InputError as error:
        return [_no_such_case(place, error)]
    practice = practice.after(_answers(place.moves))
    mistake = None
    if (tried := _answers(place.answer)[:1]) and tried[0].agent < len(practice.instance.agents):
        mistake = None if practice.finished else practice.mistake_in(tried[0])
        practice = practice.after(tried)
    slips = place.slips + (mistake is not None)
    made = [_made(practice, at) for at in practice.asked[: len(practice.answers)]]
    if practice.finished:
        return [*made, _finished(practice, slips)]
    controls = _controls(practice, slips, tried[0] if mistake and mistake.right_agent else None)
    feedback = _wrong(practice, tried[0], mistake) if mistake else _right(practice)
    question = _words(practice.instance, practice.moves[practice.due])[0]
    due = Slide(
        f"Your move {len(made) + 1}",
        f"{_meanwhile(practice)}\n{question}".strip(),
        _picture(practice),
        el("div", controls, feedback),
    )
    return [*made, due]


def _begun(instance: Instance, place: Place) -> Practice:
    if place.case:
        case = case_of(place.case)
        return Practice.begin(case.instance, case.tensor, case.order)
    # The run's second tensor, as lesson 3 has shown the repair of its first.
    tensor, key = random_tensor(instance, place.seed, slot=1)
    order = [move.task for move in trace_repair(instance, tensor, key) if move.kind == "take"]
    return Practice.begin(instance, tensor, order)


def _answers(text: str) -> list[Answer]:
    numbers = numbers_from(text)
    return [Answer(*pair) for pair in zip(numbers[::2], numbers[1::2], strict=False)]


def _words(instance: Instance, move: Move) -> list[str]:
    names = {"task": instance.tasks[move.task], "resource": instance.resources[move.resource]}
    return [words.format(**names) for words in _WORDS[move.kind]]


def _meanwhile(practice: Practice) -> str:
    """What has happened by itself since the student's last move."""
    instance, move = practice.instance, practice.moves[practice.due]
    last = max((at for at in practice.asked if at < practice.due), default=0)
    since = practice.moves[last + 1 : practice.due]
    taken = [each.task for each in since if each.kind == "take"]
    skipped = [each.task for each in since if each.kind == "skip"]
    passed = [task for task in taken if task not in (*skipped, move.task)]
    told = [
        f"{lead} {listed([instance.tasks[task] for task in tasks], 3)}."
        for lead, tasks in (("Too little is left for", skipped), ("No move is needed for", passed))
        if tasks
    ]
    if move.task in taken:
        told.append(f"It is {instance.tasks[move.task]}'s turn.")
    if since and since[-1].kind == "join":
        told.append("Those who offer have joined (●), and Left is lowered.")
    return " ".join(told)


def _picture(practice: Practice) -> Node:
    instance, now = practice.instance, practice.due - (not practice.finished)
    slices = Slices(
        instance,
        practice.moves[now].tensor,
        move=practice.moves[now],
        before=practice.moves[now - 1],
        waiting=waiting_after(instance, practice.moves[: now + 1]),
        gaps_told=False,
    )
    order = ", ".join(instance.tasks[task] for task in practice.order)
    note = f"The tasks' order is {order}. In a tie, any of the tied agents is right."
    return row(slices.draw(), pseudocode(instance, note))


def _controls(practice: Practice, slips: int, kept: Answer | None) -> Node:
    """The form's values, joined, are the place's `answer`. `kept` has the agent to leave picked."""
    move = practice.moves[practice.due]
    _, verb, noun = _words(practice.instance, move)
    agents = [
        el(
            "label.pick",
            el(
                "input",
                type="radio",
                name="agent",
                value=agent,
                required="",
                checked="" if kept and kept.agent == agent else None,
            ),
            name(title),
        )
        for agent, title in enumerate(practice.instance.agents)
    ]
    if move.kind == "leave":
        amount = el("input", type="hidden", name="amount", value=0)
    else:
        limits = {"min": 0, "max": MAX_AMOUNT, "required": "", "value": ""}
        amount = el("input", type="number", name="amount", aria_label="Amount", **limits)
    return form(
        "answer",
        el("div.picks", agents, role="radiogroup", aria_label="Agent"),
        el("span", verb),
        amount,
        name(noun) if noun else None,
        el("button.primary", "Check"),
        moves=numbers_text(number for answer in practice.answers for number in answer),
        slips=slips,
        step=LAST_STEP,
    )


def _wrong(practice: Practice, tried: Answer, mistake: Mistake) -> Node:
    agent = practice.instance.agents[tried.agent]
    lead = f"✗ {agent} is right, but not the amount." if mistake.right_agent else "✗ Not quite."
    return el("p.feedback.wrong", f"{lead} {mistake.why}", role="status")


def _right(practice: Practice) -> Node:
    if not practice.answers:
        return el(
            "p.feedback.hint", "Pick an agent, type the amount, and press Check.", role="status"
        )
    agent, amount = practice.answers[-1]
    move = practice.moves[practice.asked[len(practice.answers) - 1]]
    _, verb, noun = _words(practice.instance, move)
    did = f"{verb} {amount} {noun}" if noun else verb
    return el(
        "p.feedback.right", f"✓ Right: {practice.instance.agents[agent]} {did}.", role="status"
    )


def _made(practice: Practice, at: int) -> Slide:
    # The student broke any tie, not the lot; and naming the rivals would give the next move away.
    moves = [*practice.moves[:at], replace(practice.moves[at], rivals=())]
    aside = "You made this move. The last step is where you have got to."
    return move_slide(practice.instance, moves, aside)


def _finished(practice: Practice, slips: int) -> Slide:
    count = len(practice.answers)
    tries = f"{slips} wrong {'try' if slips == 1 else 'tries'}" if slips else "no wrong try"
    work = f"You made {counted(count, 'move')}, with {tries}." if count else "It needed no move."
    return Slide(
        "Repaired",
        f"{_meanwhile(practice)}\n{work} The plan is valid.".strip(),
        _picture(practice),
        "Press Back to see the reason for each move, or try another tensor.",
    )


def _no_such_case(place: Place, error: InputError) -> Slide:
    return Slide(
        f"There is no case “{place.case}”",
        str(error),
        button("Practise on a random tensor instead", style="primary", case="", **_AFRESH),
        "Type the code again in the box above, and press Open.",
    )


def _knobs(instance: Instance, place: Place) -> list[Node]:
    seed = place.seed if place.case else (place.seed + 1) % (MAX_SEED + 1)
    code = el("input", type="text", name="code", value=place.case, required="", autocomplete="off")
    return [
        button("Start again", **_AFRESH),
        button(f"{'A' if place.case else 'Another'} random tensor", seed=seed, case="", **_AFRESH),
        form("case", el("label", "Worksheet code", code), el("button", "Open"), **_AFRESH),
    ]


LESSON = Lesson("Practice", _slides, _knobs)
