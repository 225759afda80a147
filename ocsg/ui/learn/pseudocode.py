"""The repair as pseudocode, with the line and the equation that one move follows."""

from typing import NamedTuple

from ocsg.model.instance import Instance
from ocsg.solvers.de.plain_repair import Kind, Move
from ocsg.ui.learn.nodes import Node, el


class Rule(NamedTuple):
    title: str
    code: str
    source: str
    why: str
    equation: str = ""  # In the symbols of _SYMBOLS.


RULES: dict[Kind, Rule] = {
    "start": Rule(
        "Start",
        "left ← what each agent holds",
        "Paper, step 1",
        "Watch the Left column: repair never lets it fall below 0.",
    ),
    "take": Rule(
        "Next task",
        "for each task, one at a time:",
        "Paper, step 2",
        "An early task gets first pick, so the order is drawn afresh for every tensor.",
    ),
    "skip": Rule(
        "Skip",
        "too little left in all? go to the next task",
        "Our extension",
        "The paper assumes that there is enough for all tasks. Without that, some must wait.",
        "w ← 0 for the whole task",
    ),
    "zero": Rule(
        "Zero",
        "drop offers that it has no use for",
        "Paper, step 2",
        "An offer that the task cannot use would only make its agent a member for nothing.",
        "w ← 0 where d = 0",
    ),
    "cap": Rule(
        "Cap",
        "lower any offer above what its agent has left",
        "Our addition to (8)",
        "Earlier tasks may have used what this agent offers. The cap is what ends conflicts.",
        "w ← min(w, p)",
    ),
    "join": Rule(
        "Join",
        "whoever offers joins; left ← left − offer",
        "Equation (8)",
        "Offers are kept where possible, so that repair does not undo what evolution has learnt.",
        "b ← b + w and p ← p − w",
    ),
    "top-up": Rule(
        "Top-up",
        "the member with the most left gives",
        "Equation (9)",
        "Members are asked first, because they add no new pair to pay for.",
        "w ← w + min(p, d − b)",
    ),
    "outsider": Rule(
        "Outsider",
        "else the outsider with the most left gives",
        "Equation (10)",
        "The outsider with the most left is asked first, so that as few as possible must join.",
        "w ← min(p, d − b)",
    ),
    "trim": Rule(
        "Trim",
        "the smallest giver takes back",
        "Equation (11)",
        "The smallest is cut first, as it is the likeliest to reach 0 and let a member go.",
        "w ← max(0, w − (b − d))",
    ),
    "leave": Rule(
        "Leave",
        "members who give nothing leave",
        "Paper, step 4",
        "A smaller coalition has fewer pairs, and so is worth more.",
    ),
    "done": Rule(
        "Done",
        "return the valid plan",
        "Paper, step 5",
        "The repair makes a tensor valid. Making it good is the work of evolution.",
    ),
}
# Each line's depth in the loops, and its kind of move or else its own words.
_LINES: tuple[tuple[int, Kind | None, str], ...] = (
    (0, "start", ""),
    (0, "take", ""),
    (1, "skip", ""),
    (1, "zero", ""),
    (1, "cap", ""),
    (1, "join", ""),
    (1, None, "for each resource, while the task is short:"),
    (2, "top-up", ""),
    (2, "outsider", ""),
    (1, None, "for each resource, while it gets too much:"),
    (2, "trim", ""),
    (1, "leave", ""),
    (0, "done", ""),
)
_SYMBOLS = "; w = cell, p = left, d = needs, b = gets"


def pseudocode(instance: Instance, note: str) -> Node:
    """With no line marked."""
    return _card(instance, None, [el("p", note)])


def pseudocode_at(instance: Instance, before: Move, move: Move) -> Node:
    rule = RULES[move.kind]
    notes = [
        el("p.why", rule.why),
        el("p.hint", rule.source, _SYMBOLS if rule.equation else ""),
        el("p.formula", rule.equation, _worked(instance, before, move)),
    ]
    return _card(instance, move.kind, notes)


def _card(instance: Instance, current: Kind | None, notes: list[Node]) -> Node:
    lines = [
        el(
            "li",
            el("b", RULES[kind].title) if kind and depth else None,
            RULES[kind].code if kind else words,
            style=f"--depth:{depth}",
            aria_current="step" if kind and kind == current else None,
        )
        for depth, kind, words in _LINES
        if kind != "zero" or not instance.demand.all()
    ]
    return el("section.card.code", el("ol", lines), el("div.equation", notes))


def _worked(instance: Instance, before: Move, move: Move) -> str:
    """The equation's right-hand side, with this move's numbers."""
    w, now = before.tensor[move.cell], move.tensor[move.cell]
    p, d = before.remainder[move.agent, move.resource], instance.demand[move.task, move.resource]
    b = before.tensor[:, move.task, move.resource].sum()
    sides = {
        "cap": f"min({w}, {p})",
        "top-up": f"{w} + min({p}, {d} − {b})",
        "outsider": f"min({p}, {d} − {b})",
        "trim": f"max(0, {w} − ({b} − {d}))",
    }
    return f" = {sides[move.kind]} = {now}" if move.kind in sides else ""
