"""Plain tables: a problem's numbers, and a plan's accounts."""

from collections.abc import Iterable, Sequence

from ocsg.analysis.lesson.sentences import named
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.ui.learn.nodes import Child, Node, card, el, row
from ocsg.ui.learn.slices import name


def table(head: Sequence[Child], rows: Iterable[Sequence[Child]], style: str = "") -> Node:
    """The first cell of each row is its heading."""
    body = [
        el("tr", el("th", first, scope="row"), [el("td", cell) for cell in rest])
        for first, *rest in rows
    ]
    return el(
        f"table.plain.{style}",
        el("thead", el("tr", [el("th", title) for title in head])),
        el("tbody", body),
    )


def problem_tables(instance: Instance) -> Node:
    agents, resources = list(map(name, instance.agents)), list(map(name, instance.resources))
    money = instance.money
    priced = (instance.unit_cost != 1).any()
    holdings = [
        [
            f"{held} at {money(cost)}" if priced else str(held)
            for held, cost in zip(*pair, strict=True)
        ]
        for pair in zip(instance.capacity, instance.unit_cost, strict=True)
    ]
    needs = [
        [name(task), *map(str, instance.demand[j]), el("b", money(instance.reward[j]))]
        for j, task in enumerate(instance.tasks)
    ]
    links = [
        [
            agent,
            *("–" if i == h else money(cost) for h, cost in enumerate(instance.communication[i])),
        ]
        for i, agent in enumerate(agents)
    ]
    return row(
        card(
            "Agents hold resources",
            table(["", *resources], ([agent, *holdings[i]] for i, agent in enumerate(agents))),
            el(
                "p.hint",
                "Amount, at its cost per unit." if priced else f"Each unit given costs {money(1)}.",
            ),
        ),
        card(
            "Tasks need them, and pay",
            table(["", *resources, "Reward"], needs),
            el("p.hint", "All of it, or no reward."),
        ),
        card(
            "Working together costs",
            table(["", *agents], links),
            el("p.hint", "Once per pair, on each task they share."),
        ),
    )


def accounts(instance: Instance, tensor: Ints, *, with_members: bool = True) -> Node:
    """Equation (1) for each task, and (2) below."""
    books, bare = score(instance, tensor), instance.money.bare
    rows: list[list[Child]] = []
    for task, title in enumerate(instance.tasks):
        figures = books.reward, books.resource_cost, books.communication_cost
        cells = [bare(figure[task]) for figure in figures] if books.served[task] else ["–"] * 3
        members = named(instance.agents, books.members[:, task]) or "nobody"
        coalition = [el("span.members", members)] if with_members else []
        loss = f" (net {bare(books.net[task])})" if books.net[task] < 0 else ""
        rows.append([name(title), *coalition, *cells, bare(books.values[task]) + loss])
    head = ["", *["Coalition"] * with_members, "Reward", "− Units", "− Pairs", "= Value"]
    total = ["Total", *[""] * (len(head) - 2), instance.money(books.total)]
    return table(head, [*rows, total], "totalled")
