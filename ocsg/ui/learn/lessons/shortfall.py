"""The slides of lesson 6 that measure the paper's algorithm against a stronger one."""

import numpy as np

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.analysis.lesson.rival_runs import (
    LADDER_SEEDS,
    PATIENT_GENERATIONS,
    SEARCH_ITERATIONS,
    Ladder,
    Rung,
)
from ocsg.charts.style import solver_colour, task_colour
from ocsg.model.phrases import counted
from ocsg.model.solution import Solution
from ocsg.ui.learn.nodes import Node, card, column, el
from ocsg.ui.learn.plots import Bar, bar_chart
from ocsg.ui.learn.slide import Slide

_TITLES = {"random": "No evolution", "de": "The paper's algorithm", "search": "Search"}


def falls_short(rungs: list[Rung]) -> Slide:
    cards = [card(f"{len(rung.instance.agents)} agents", _bars(rung)) for rung in rungs]
    first, last = rungs[0], rungs[-1]
    return Slide(
        "Where differential evolution falls short",
        f"The same {len(last.instance.tasks)} tasks, with just enough supply, shared among ever "
        f"more agents. With {len(first.instance.agents)} agents the paper's algorithm averages "
        f"{_share(first.plans['de'], first)} of the best value found; with "
        f"{len(last.instance.agents)}, {_share(last.plans['de'], last)}. "
        "Search is this app's own solver.",
        el("div.quartet", cards),
        f"A bar is the mean of {len(LADDER_SEEDS)} seeds, with the lowest and the highest beside "
        f"it. The problems are generated. A run has {PAPER.generations} generations, or "
        f"{SEARCH_ITERATIONS:,} small changes for Search, whose plans are not proved best.",
    )


def _bars(rung: Rung) -> Node:
    money = rung.instance.money
    bars = [
        Bar(
            _TITLES[solver],
            round(_mean(plans), money.decimals),
            solver_colour(solver),
            f"({money.bare(plans[0].value)} to {money.bare(plans[-1].value)})",
        )
        for solver, plans in rung.plans.items()
    ]
    return bar_chart(bars, money)


def _mean(plans: list[Solution]) -> float:
    return float(np.mean([plan.value for plan in plans]))


def _share(plans: list[Solution], rung: Rung) -> str:
    return f"{_mean(plans) / rung.best().value:.1%}"


def why_it_falls_short(ladder: Ladder) -> Slide:
    rung = ladder.close_up
    money = rung.instance.money
    return Slide(
        "Why it falls short",
        "It searches amounts, but the cost lies in who works with whom. To swap two members, "
        "several cells must change at once by just the right amounts, and a random difference "
        "seldom does that. Search moves whole members.",
        column(_members(rung.middle("de")), _members(rung.middle("search"))),
        "Each is its solver's middle run. Both need overlap (framed): the best plan found without "
        f"it is worth {money(rung.best(overlap=False).value)}. Time does not close the gap: the "
        f"paper's algorithm averages {_share(rung.plans['de'], rung)} of the best value after "
        f"{PAPER.generations} generations, and {_share(ladder.patient, rung)} after "
        f"{PATIENT_GENERATIONS:,}.",
    )


def _members(plan: Solution) -> Node:
    books, units = plan.score, plan.contributions.sum(axis=2).T
    sizes, overlaps = books.members.sum(axis=0), books.members.sum(axis=1) > 1
    money = plan.instance.money

    def worth(task: int) -> str:
        return "a loss, counted as 0" if books.net[task] < 0 else f"worth {money(books.net[task])}"

    rows = [
        el(
            "tr",
            el("th", f"Task {task + 1}"),
            [
                el(
                    "td.cell.overlaps" if given and overlaps[agent] else "td.cell",
                    str(given or ""),
                    style=f"--shade:{np.sign(given)}",
                )
                for agent, given in enumerate(gifts)
            ],
            el("th", f"{sizes[task]} members, {worth(task)}"),
            style=f"--colour:{task_colour(task)}",
        )
        for task, gifts in enumerate(units)
    ]
    caption = el(
        "caption",
        f"A column for each of the {len(units.T)} agents, with the units given. "
        f"Overlap: {counted(int(overlaps.sum()), 'agent')}.",
    )
    return card(
        f"{_TITLES[plan.solver]}: worth {money(plan.value)}. Its "
        f"{(sizes * (sizes - 1) // 2).sum()} pairs cost {money(books.communication_cost.sum())}",
        el("table.roster", caption, el("tbody", rows)),
    )
