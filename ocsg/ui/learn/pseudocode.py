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
    equation: str = (
        ""  # w is the cell, p the agent's remainder, d the demand, b what the task gets.
    )


RULES: dict[Kind, Rule] = {
    "start": Rule(
        "Start",
        "left ← what each agent holds",
        "Paper, step 1",
        "Watch the Left column: repair never lets it fall below 0.",
    ),
    "take": Rule(
        "Next task",
        "for each task in turn:",
        "Paper, step 2",
        "An early task gets first pick, so the order is drawn afresh for every tensor.",
    ),
    "skip": Rule(
        "Skip",
        "not enough left in all? leave it out",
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
        "no offer above what is left",
        "Our addition to (8)",
        "Earlier tasks may have used what this agent offers. The cap is what ends conflicts.",
        "w ← min(w, p)",
    ),
    "join": Rule(
        "Join",
        "givers join; their offers are used",
        "Equation (8)",
        "Offers are kept where possible, so that repair does not undo what evolution has learnt.",
        "b ← b + w and p ← p − w",
    ),
    "top-up": Rule(
        "Top-up",
        "short? member with most left gives",
        "Equation (9)",
        "Members are asked first, because they add no new pair to pay for.",
        "w ← w + min(p, d − b)",
    ),
    "outsider": Rule(
        "Outsider",
        "still short? outsider with most joins",
        "Equation (10)",
        "The outsider with the most left is asked first, so that as few as possible must join.",
        "w ← min(p, d − b)",
    ),
    "trim": Rule(
        "Trim",
        "too much? cut the smallest giver",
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
        "Any tensor can be made valid (Theorem 2). Making it good is the work of evolution.",
    ),
}
_OUTSIDE_THE_LOOP = ("start", "take", "done")
_SYMBOLS = "; w = cell, p = left, d = needs, b = gets"


def pseudocode(instance: Instance, before: Move | None = None, move: Move | None = None) -> Node:
    idle = {"skip": not instance.shortage.any(), "zero": instance.demand.all()}
    lines = [
        el(
            f"li.{'' if kind in _OUTSIDE_THE_LOOP else 'inner'}",
            None if kind in _OUTSIDE_THE_LOOP else el("b", rule.title),
            rule.code,
            aria_current="step" if move and move.kind == kind else None,
        )
        for kind, rule in RULES.items()
        if not idle.get(kind)
    ]
    why = "These are the rules of the repair. At each step the one at work is marked."
    equation = [el("p.why", why)]
    if before and move:
        rule = RULES[move.kind]
        equation = [
            el("p.why", rule.why),
            el("p.hint", rule.source, _SYMBOLS if rule.equation else ""),
            el("p.formula", rule.equation, _worked(instance, before, move)),
        ]
    return el("section.card.code", el("ol", lines), el("div.equation", equation))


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
