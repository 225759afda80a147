"""One plan as the paper's two baselines would hold it: section 3.2's case for the tensor."""

import numpy as np

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.ui.learn.nodes import Node, card, el, row
from ocsg.ui.learn.slices import name
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

_MOST_TASKS = 3  # Four tables stand side by side.


def other_encodings(instance: Instance, plan: Ints) -> Slide:
    part = f"'s first {_MOST_TASKS} tasks" if len(instance.tasks) > _MOST_TASKS else ""
    plan = plan[:, :_MOST_TASKS]
    members = plan.any(axis=2)
    bits = _grid(instance, "Member?", members.astype(int).astype(str).tolist())
    gifts = [[", ".join(map(str, gift)) for gift in gifts] for gifts in plan]
    of_members = np.where(members, gifts, "–").tolist()
    return Slide(
        "How the two earlier methods encode a plan",
        "The paper compares itself with two searches by particle swarm. One records only who is a "
        "member; the other adds a second table for the amounts. The tensor says both at once, "
        "which is the paper's reason for it.",
        row(
            card(
                "Virtual coalition: bits",
                bits,
                el("p.hint.verdict", "Who, but not how much: the repair has to settle that."),
            ),
            card(
                "Continuous swarm: bits, then amounts",
                row(bits, _grid(instance, "Gives", of_members)),
                el(
                    "p.hint.verdict",
                    "Who and how much, in two tables that must agree. "
                    "The paper finds this cumbersome.",
                ),
            ),
            card(
                "This paper: amounts alone",
                _grid(instance, "Gives", gifts),
                el("p.hint.verdict", "Whoever gives anything is a member."),
            ),
        ),
        f"All three show the same plan{part}; amounts are in the order "
        f"{', '.join(instance.resources)}. "
        "The earlier methods, by Zhang and others (2012) and by Du and others (2013), are "
        "reconstructed from the paper's outline of them.",
        in_depth=True,
    )


def _grid(instance: Instance, corner: str, cells: list[list[str]]) -> Node:
    rows = ([name(agent), *each] for agent, each in zip(instance.agents, cells, strict=True))
    return table([corner, *map(name, instance.tasks[:_MOST_TASKS])], rows, "compact")
