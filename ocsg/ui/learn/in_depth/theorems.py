"""The paper's two theorems about the repair, each checked on the repair just seen."""

from collections import Counter

from ocsg.analysis.lesson.sentences import named
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted
from ocsg.solvers.de.plain_repair import Move
from ocsg.ui.learn.nodes import Child, Node, card, row
from ocsg.ui.learn.slices import name
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table


def repair_is_quick(instance: Instance, moves: list[Move]) -> Slide:
    agents, tasks, resources = instance.shape
    cells, made = agents * tasks * resources, Counter(move.kind for move in moves)
    per_cell, per_membership = f"m × n × r = {cells}", f"m × n = {tasks * agents}"
    lowering = "Cap" if instance.demand.all() else "Zero, cap"
    rows = [
        [lowering, "No offer is lowered twice", per_cell, str(made["zero"] + made["cap"])],
        [
            "Top-up, outsider, trim",
            "No agent moves twice for one task and resource",
            per_cell,
            str(made["top-up"] + made["outsider"] + made["trim"]),
        ],
        ["Leave", "No agent leaves a task twice", per_membership, str(made["leave"])],
    ]
    return Slide(
        "Theorem 1: the repair is quick",
        "With m tasks, n agents and r resources, the repair takes time O(m × n × r): in proportion "
        f"to the tensor's size. Here that is {tasks} × {agents} × {resources} = "
        f"{counted(cells, 'cell')}.",
        table(["Moves", "Why they are few", "At most", "In this repair"], rows, "prose"),
        "The proof counts moves. It leaves out finding who has the most left, or gives the least, "
        "which done plainly means looking at all n agents again for every move.",
        in_depth=True,
    )


def repair_always_works(instance: Instance, moves: list[Move]) -> Slide:
    if instance.shortage.any():
        lacking = named(instance.resources, instance.shortage > 0)
        aside = (
            f"Here equation (3) fails for {lacking}: the spare starts below 0, so the theorem "
            "promises nothing. Our repair skips a task that cannot be covered, which lowers what "
            "is still needed and raises the spare."
        )
    else:
        aside = (
            "Within a turn, top-ups and outsiders can reach every unit that is left, so they close "
            "any shortfall; trims remove any excess; and the cap keeps every agent at 0 or more. "
            "The theorem promises a valid plan, not a good one."
        )
    return Slide(
        "Theorem 2: the repair always works",
        "If supply covers demand, equation (3), any tensor is repaired to a valid plan. Each task "
        "takes exactly its demand, so what is left and what is still needed fall alike. The spare "
        "never changes, and the next task can always be covered.",
        row(
            card(title, _ledger(instance, moves, resource))
            for resource, title in enumerate(instance.resources)
        ),
        aside,
        in_depth=True,
    )


def _ledger(instance: Instance, moves: list[Move], resource: int) -> Node:
    needed = int(instance.demand[:, resource].sum())
    rows: list[list[Child]] = []
    for move in moves:
        if move.kind in ("take", "done"):
            left = int(move.remainder[:, resource].sum())
            moment = "The end" if move.kind == "done" else instance.tasks[move.task]
            rows.append(
                [name(moment), str(left), str(needed), str(left - needed).replace("-", "−")]
            )
            needed -= int(instance.demand[move.task, resource])
    return table(["Next up", "Left in all", "− Still needed", "= Spare"], rows)
