"""The slides of lesson 6 that measure the paper's algorithm against a stronger one."""

import numpy as np

from ocsg.analysis.lesson.breeding import PAPER
from ocsg.analysis.lesson.rival_runs import PATIENT_GENERATIONS, SEARCH_ITERATIONS, Ladder, Rung
from ocsg.charts.style import solver_colour, task_colour
from ocsg.model.phrases import number
from ocsg.model.solution import Solution
from ocsg.ui.learn.nodes import Node, card, column, el, row
from ocsg.ui.learn.plots import Bar, bar_chart
from ocsg.ui.learn.slide import Slide

_TITLES = {"random": "No evolution", "de": "The paper's algorithm", "search": "Search"}


def falls_short(rungs: list[Rung]) -> Slide:
    cards = []
    for rung in rungs:
        bars = [
            Bar(_TITLES[plan.solver], plan.value, solver_colour(plan.solver), _share(plan, rung))
            for plan in (rung.random, rung.de, rung.search)
        ]
        agents = len(rung.de.instance.agents)
        cards.append(card(f"{agents} agents", bar_chart(bars, max(bar.value for bar in bars))))
    first, last = rungs[0], rungs[-1]
    return Slide(
        "Where differential evolution falls short",
        f"The same {len(last.de.instance.tasks)} tasks, with just enough supply, shared among ever "
        f"more agents. With {len(first.de.instance.agents)} agents the paper's algorithm reaches "
        f"{_share(first.de, first)} of the best value found; with {len(last.de.instance.agents)}, "
        f"{_share(last.de, last)}. Search is this app's own solver.",
        column(row(cards[:2]), row(cards[2:])),
        f"One run each, on generated problems: {PAPER.generations} generations, or "
        f"{SEARCH_ITERATIONS:,} small changes for Search. Its plans are valid but not proved best, "
        "so the optimum is at least that high.",
    )


def _share(plan: Solution, rung: Rung) -> str:
    return f"{plan.value / max(rung.random.value, rung.de.value, rung.search.value):.1%}"


def why_it_falls_short(ladder: Ladder) -> Slide:
    de, search = ladder.rungs[-1].de, ladder.rungs[-1].search
    return Slide(
        "Why it falls short",
        "It searches amounts, but the cost lies in who works with whom. To swap two members, "
        "several cells must change at once by just the right amounts, and a random difference "
        "seldom does that. Search moves whole members.",
        column(_members(de), _members(search)),
        "It also stops searching once its plans agree. Given "
        f"{PATIENT_GENERATIONS:,} generations instead of {PAPER.generations}, it ends at "
        f"{number(ladder.patient_value)}, with a diversity of "
        f"{number(round(ladder.patient_diversity, 1))}.",
    )


def _members(plan: Solution) -> Node:
    books, units = plan.score, plan.contributions.sum(axis=2).T
    sizes = books.members.sum(axis=0)
    rows = [
        el(
            "tr",
            el("th", f"Task {task + 1}"),
            [el("td.cell", str(given or ""), style=f"--shade:{np.sign(given)}") for given in gifts],
            el("th", f"{sizes[task]} members"),
            style=f"--colour:{task_colour(task)}",
        )
        for task, gifts in enumerate(units)
    ]
    caption = el("caption", f"A column for each of the {len(units.T)} agents, with the units given")
    return card(
        f"{_TITLES[plan.solver]}: worth {number(plan.value)}, after paying "
        f"{number(books.communication_cost.sum())} for {(sizes * (sizes - 1) // 2).sum()} pairs",
        el("table.roster", caption, el("tbody", rows)),
    )
