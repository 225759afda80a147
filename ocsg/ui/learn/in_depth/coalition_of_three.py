"""Equation (1) worked in full, for the smallest coalition that has more than one pair."""

from itertools import combinations, product

import numpy as np

from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.sentences import named
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.scoring import score
from ocsg.ui.learn import examples
from ocsg.ui.learn.nodes import Node, card, el, row
from ocsg.ui.learn.slices import name
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

_MORE_PAIRS = Question(
    "A fourth agent joins. How many pairs must be paid for then?",
    (
        QuizOption("4", False, "The newcomer makes a pair with each of the members, not just one."),
        QuizOption("6", True, "The newcomer adds a pair with each of the three: 3 + 3."),
        QuizOption("12", False, "A pair is paid for once, not once by each of its two members."),
    ),
)


def coalition_of_three(instance: Instance) -> Slide:
    lead = "Suppose that"
    if (plan := _plan_for_three(instance)) is None:
        instance = examples.built_in()["tiny"]
        lead = f"Take {instance.name}, and suppose that"
        plan = _plan_for_three(instance)
        assert plan is not None
    books, money = score(instance, plan), instance.money
    task = int(np.argmax(books.members.any(axis=0)))
    members = np.flatnonzero(books.members[:, task])
    units, pairs, net = books.resource_cost[task], books.communication_cost[task], books.net[task]
    links = [
        [f"{instance.agents[i]}–{instance.agents[h]}", money.bare(instance.communication[i, h])]
        for i, h in combinations(members, 2)
    ]
    sums = [
        ["Reward", money.bare(books.reward[task])],
        ["− Units", money.bare(units)],
        ["− Pairs", money.bare(pairs)],
        ["= Value", money.bare(books.values[task])],
    ]
    return Slide(
        "A coalition of three, in full",
        f"{lead} {named(instance.agents, books.members[:, task])} share {instance.tasks[task]}. "
        f"Three members make three pairs. The coalition earns {money(books.reward[task])} − "
        f"{money(units)} − {money(pairs)} = {money(net)}"
        + (", which counts as 0." if net < 0 else "."),
        row(
            card("Units: amount × cost of one", _units(instance, plan[:, task], members)),
            card(
                "Pairs: each once",
                table(["", "Cost"], [*links, ["Pairs", money.bare(pairs)]], "totalled"),
            ),
            card("Equation (1)", table(["", el("span", "\xa0")], sums, "totalled")),
        ),
        _MORE_PAIRS,
        in_depth=True,
    )


def _units(instance: Instance, given: Ints, members: Ints) -> Node:
    bare, costs = instance.money.bare, (given * instance.unit_cost).sum(axis=1)
    rows = [
        [
            name(instance.agents[i]),
            *(
                f"{n} × {bare(cost)}"
                for n, cost in zip(given[i], instance.unit_cost[i], strict=True)
            ),
            bare(costs[i]),
        ]
        for i in members
    ]
    total = ["Units", *[""] * len(instance.resources), bare(costs.sum())]
    return table(["", *map(name, instance.resources), "Cost"], [*rows, total], "totalled")


def _plan_for_three(instance: Instance) -> Ints | None:
    """A plan in which three agents serve one task, in shares as even as their holdings allow."""
    agents, tasks, _ = instance.shape
    for task, three in product(range(tasks), combinations(range(agents), 3)):
        plan = np.zeros(instance.shape, np.int64)
        for resource, needed in enumerate(instance.demand[task].tolist()):
            holds = instance.capacity[:, resource]
            for sharing, agent in zip((3, 2, 1), sorted(three, key=holds.item), strict=True):
                plan[agent, task, resource] = min(holds[agent], -(-needed // sharing))
                needed -= plan[agent, task, resource]
        given = plan[:, task]
        if (given.sum(axis=0) == instance.demand[task]).all() and given.any(axis=1).sum() == 3:
            return plan
    return None
