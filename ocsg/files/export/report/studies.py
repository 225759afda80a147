"""The sections on the questions that were asked and the comparison that was run."""

import math
from collections.abc import Mapping
from typing import Any

from ocsg.analysis.comparison import views
from ocsg.analysis.comparison.entries import settings_text
from ocsg.analysis.comparison.race import RACE_KEY
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.what_if import words
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.charts.comparison import convergence_bands, drawn_standings, grid_heatmap, value_boxes
from ocsg.charts.heatmap import difference_heatmaps
from ocsg.charts.ranking import charted, ranking_bars
from ocsg.charts.window import opening_window
from ocsg.files.export.report.blocks import (
    Block,
    Chart,
    Section,
    TableBlock,
    Terms,
    Text,
    leading_terms,
    notes,
    table_of,
)
from ocsg.model.amounts import rounded
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.solution import Solution

_MOST_FREE_RULES = 40


def study_sections(solution: Solution, studies: Mapping[str, Any]) -> list[Section]:
    return [
        Section("What if", [b for a in _answers(studies) for b in _answer(a, solution)]),
        *(Section("Solvers compared", _comparison(c, solution)) for c in _comparisons(studies)),
    ]


def best_known(instance: Instance, studies: Mapping[str, Any]) -> float:
    """Minus infinity if no study has a plan for this problem."""
    values = [a.before.value for a in _answers(studies) if a.before.instance == instance]
    values += [t.merit for c in _comparisons(studies) if c.instance == instance for t in c.trials]
    return max(values, default=-math.inf)


def _answers(studies: Mapping[str, Any]) -> list[Scenario | Ranking]:
    return [study for study in studies.values() if isinstance(study, Scenario | Ranking)]


def _comparisons(studies: Mapping[str, Any]) -> list[Comparison]:
    """Not a race: one seed is no finding to pass on."""
    others = (study for key, study in studies.items() if not key.startswith(RACE_KEY))
    return [study for study in others if isinstance(study, Comparison) and study.trials]


def _comparison(comparison: Comparison, solution: Solution) -> list[Block]:
    blocks: list[Block] = [
        *_origin(comparison.instance, solution),
        Text(comparison.verdict, "lead"),
        Text(views.setup_text(comparison)),
        *notes(*comparison.caveats),
    ]
    if any(trial.merit > -math.inf for trial in comparison.trials):
        blocks += _comparison_charts(comparison)
    # The sentences above give the budget, and the table is too wide for paper with it.
    summary = views.readable_summary(comparison).drop(columns="Budget")
    blocks += [table_of(summary), *notes(views.SUMMARY_NOTE)]
    if not views.grid_of(comparison):
        entries = comparison.entries
        settings = {
            e.label: f"{e.solver}: {settings_text(e.settings) or 'no settings'}" for e in entries
        }
        blocks += [Text("Settings of each solver", "heading"), Terms(settings)]
    return blocks


def _comparison_charts(comparison: Comparison) -> list[Block]:
    drawn, noun = len(drawn_standings(comparison)), comparison.aim.noun
    some = f" Shown: {drawn} of the entries." if drawn < len(comparison.standings) else ""
    progress = "The median run of each solver, in a band that holds the middle half of its runs."
    charts: list[Block] = [
        Chart(value_boxes(comparison), f"The {noun} that each run ended with.{some}"),
        Chart(convergence_bands(comparison), progress + some),
    ]
    if grid := views.grid_of(comparison):
        charts.append(Chart(grid_heatmap(grid), f"The mean {noun} at each F and Cr."))
    return charts


def _answer(answer: Scenario | Ranking, solution: Solution) -> list[Block]:
    blocks = [
        Text(words.question(answer), "heading"),
        *_origin(answer.before.instance, solution),
        Text(f"{words.verdict(answer)} {words.certainty(answer)}"),
        *notes(words.reasons(answer), words.base_note(answer), words.assumptions(answer)),
    ]
    blocks += _ranking(answer) if isinstance(answer, Ranking) else _scenario(answer)
    return blocks + notes(words.recipe(answer))


def _ranking(ranking: Ranking) -> list[Block]:
    blocks: list[Block] = []
    if charted(ranking):
        blocks.append(Chart(ranking_bars(ranking), ""))
    if free := words.free_rules(ranking):
        blocks.append(
            Terms({sure: listed(rules, _MOST_FREE_RULES) for sure, rules in free.items()})
        )
    return blocks + leading_terms(words.conflicts(ranking), "first conflicts")


def _scenario(scenario: Scenario) -> list[Block]:
    before, after = scenario.before, scenario.after
    if after is None:
        return [Text(str(scenario.no_plan))] if scenario.difference.proved else []
    table = words.before_and_after(scenario)
    blocks: list[Block] = [TableBlock(["Figure", "Before", "After", "Change"], table)]
    blocks += leading_terms(words.moves(scenario), "largest changes")
    if (shift := rounded(after.contributions - before.contributions)).any():
        window, plans = opening_window(shift), (before.contributions, after.contributions)
        caption = "How many units more (+) or fewer (−) each agent gives."
        caption = f"{caption} {window.excerpt(shift.shape)}".rstrip()
        blocks.append(Chart(difference_heatmaps(scenario.changed, *plans, window), caption))
    return blocks


def _origin(instance: Instance, solution: Solution) -> list[Block]:
    if instance == solution.instance:
        return []
    other = f"{instance.name or 'unnamed'}; {instance.size_text}"
    return notes(f"This is about another problem, or another version of this one ({other}).")
