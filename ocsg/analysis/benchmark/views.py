"""A benchmark's figures as text, for a page, a terminal or LaTeX."""

import math
from collections.abc import Callable, Sequence

from ocsg.analysis.benchmark.contest import Contest
from ocsg.analysis.benchmark.placings import Placing, gap_text, mean_gap_text
from ocsg.analysis.benchmark.problem import BenchmarkProblem, signed_gap
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.views import p_text
from ocsg.model.aim import aim_of
from ocsg.model.money import Money
from ocsg.model.phrases import counted, duration, listed

# A table as its headings, each with its cells. Two entries may have the same label.
Columns = list[tuple[str, list[str]]]

SUMMARY_NOTE = (
    "On each problem the solvers are ranked by their mean, from 1 for the best; ties share a rank. "
    "At best counts the runs with no gap. Won, tied and lost count problems against the first row; "
    "p is their two-sided sign test, with Bonferroni correction for all pairs. A difference is "
    "clear if this p and the Friedman test's are below 0.05."
)
_METHODS = {"chi-squared": "", "permutation": " by permutation", "sign": " by the exact sign test"}


def setup_text(benchmark: Benchmark) -> str:
    first, last = benchmark.seed, benchmark.seed + benchmark.runs - 1
    seeds = f"seed {first}" if first == last else f"seeds {first} to {last}"
    done = "" if benchmark.complete else f" {benchmark.progress_text} are done."
    return (
        f"{counted(len(benchmark.problems), 'problem')}, {counted(benchmark.runs, 'run')} of each "
        f"solver on each ({seeds}), with a budget of {benchmark.budget} a run.{done}"
    )


def gap_note(benchmark: Benchmark) -> str:
    """What the gaps are measured against."""
    lacking = [problem.name for problem in benchmark.problems if problem.best_known is None]
    own = "the best run of any solver in this benchmark, which may be far from the best possible"
    if len(lacking) == len(benchmark.problems):
        return f"No best known values are given, so a gap is a mean's distance from {own}."
    usual = "A gap is a mean's distance from the best known value."
    return (
        f"{usual} None is given for {listed(lacking)}: there it is from {own}."
        if lacking
        else usual
    )


def friedman_text(benchmark: Benchmark) -> str:
    if not (test := benchmark.friedman):
        return "A Friedman test needs two solvers and two problems."
    p = p_text(test.p)
    return (
        f"Friedman test over {counted(len(benchmark.ranked), 'problem')}: statistic "
        f"{test.statistic:,.2f}, {counted(test.degrees_of_freedom, 'degree')} of freedom, "
        f"p {p if p.startswith('<') else f'= {p}'}{_METHODS[test.method]}."
    )


def readable_summary(benchmark: Benchmark) -> Columns:
    """A row per entry, best first."""
    placings = benchmark.placings
    no_plan = "No plan or failed" if any(t.error for t in benchmark.trials) else "No plan"
    cells: dict[str, Callable[[Placing], str]] = {
        "Solver": lambda p: p.entry.label,
        "Mean rank": lambda p: f"{p.mean_rank:.2f}",
        "Mean gap": mean_gap_text,
        "Worst gap": lambda p: gap_text(max(p.gaps, default=math.nan)),
        "Gap to bound": lambda p: mean_gap_text(p, p.gaps_to_bound),
        "At best": lambda p: f"{p.runs_at_reference:,} of {p.runs:,}",
        no_plan: lambda p: f"{p.runs_without_plan:,} of {p.runs:,}",
        "Time": lambda p: duration(p.seconds),
        "Won, tied, lost": _score_text,
        "p": lambda p: p_text(p.against_leader.p_corrected) if p.against_leader else "",
    }
    if not any(placing.runs_without_plan for placing in placings):
        del cells[no_plan]
    if len(placings) < 2:
        del cells["Mean rank"], cells["Won, tied, lost"], cells["p"]
    return [(heading, list(map(cell, placings))) for heading, cell in cells.items()]


def readable_gaps(benchmark: Benchmark) -> Columns:
    """A row per problem."""
    contests, rows = benchmark.contests, range(len(benchmark.problems))
    recorded = any(problem.best_known is not None for problem in benchmark.problems)
    figure = _figure_writer(benchmark.problems)
    # Where there may be no plan at all, a bound can be any figure.
    bounds = [figure(c.problem, c.bound if math.isfinite(c.reference) else None) for c in contests]
    references = [_reference(c, figure(c.problem, c.reference), recorded) for c in contests]
    return [
        ("Problem", [contest.problem.name for contest in contests]),
        ("Best known" if recorded else "Best run", references),
        ("Bound", bounds),
        *(
            (benchmark.entries[entry].label, [_cell(benchmark, row, entry) for row in rows])
            for entry in entries_in_order(benchmark)
        ),
    ]


def readable_problems(problems: Sequence[BenchmarkProblem]) -> Columns:
    """What is known before any run."""
    figure = _figure_writer(problems)
    return [
        ("Problem", [problem.name for problem in problems]),
        ("Size", [problem.instance.size_text for problem in problems]),
        ("Best known", [figure(problem, problem.best_known) for problem in problems]),
        ("Bound", [figure(problem, problem.bound) for problem in problems]),
        ("Room left", list(map(_room_left, problems))),
    ]


def entries_in_order(benchmark: Benchmark) -> list[int]:
    """Those that take part: best first, once they can be ranked."""
    return [placing.place for placing in benchmark.placings] or benchmark.taking_part


def _score_text(placing: Placing) -> str:
    test = placing.against_leader
    return f"{test.wins}, {test.ties}, {test.losses}" if test else ""


def _room_left(problem: BenchmarkProblem) -> str:
    if problem.best_known is None or problem.bound is None:
        return ""
    gap = signed_gap(problem.best_known, problem.bound)
    return gap_text(gap) if gap > 0 else "optimal"


def _reference(contest: Contest, text: str, others_recorded: bool) -> str:
    own = text and others_recorded and contest.problem.best_known is None
    return f"{text} (best run)" if own else text


def _figure_writer(
    problems: Sequence[BenchmarkProblem],
) -> Callable[[BenchmarkProblem, float | None], str]:
    """For a table of all these problems, so that its money has one number of decimals."""
    decimals = max((problem.instance.money.decimals for problem in problems), default=0)

    def figure(problem: BenchmarkProblem, value: float | None) -> str:
        if value is None or not math.isfinite(value):
            return ""
        aim, money = aim_of(problem.instance), Money(problem.instance.currency, decimals)
        return "cost " * (aim.sign < 0) + aim.text(value, money)

    return figure


def _cell(benchmark: Benchmark, problem: int, entry: int) -> str:
    contest = benchmark.contests[problem]
    if not (standing := contest.standings.get(entry)):
        return "declined" if (problem, entry) in benchmark.refusals else ""
    if not standing.values:
        return "failed" if any(trial.error for trial in standing.trials) else "no plan"
    some = f" ({len(standing.values):,} of {len(standing.trials):,} runs)"
    return gap_text(contest.gap(entry)) + some * bool(standing.without_plan)
