"""A comparison's figures, arranged for charts and for reading."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.standings import Standing
from ocsg.analysis.comparison.trial import CURVE_COLUMNS
from ocsg.analysis.statistics import LEVEL
from ocsg.model.aim import Aim
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.money import Money
from ocsg.model.phrases import counted, duration

if TYPE_CHECKING:
    import pandas as pd

Axis = Literal["evaluations", "seconds"]
_POINTS = 80

SUMMARY_NOTE = (
    "Gaps are the mean's distance from the best run of all, and from a proved bound, "
    "which may lie well beyond the best possible plan. "
    "Repair time has its 95% interval. p is a two-sided Wilcoxon rank-sum test against the first "
    "row, with Bonferroni correction for all pairs; below 0.05 the difference is clear. "
    "The effect (Vargha-Delaney A) is the chance that a run beats one of the first row's."
)


@dataclass(frozen=True)
class Band:
    """The best value so far across an entry's runs: median and quartiles."""

    at: Floats
    low: Floats
    median: Floats
    high: Floats


@dataclass(frozen=True)
class SettingsGrid:
    f_values: list[float]
    cr_values: list[float]
    means: Floats  # Cr x F: values; NaN where no run has a plan yet.
    without_plan: Ints  # Cr x F: runs.
    best: Flags  # Cr x F: those that rank first.
    aim: Aim
    money: Money

    def text(self, row: int, column: int) -> str:
        """A cell for people to read, without the currency."""
        mean, failed = self.means[row, column], self.without_plan[row, column]
        if math.isnan(mean):
            return "no plan" if failed else ""
        return self.money.bare(self.aim.sign * mean) + (
            f" ({failed:,} without a plan)" if failed else ""
        )


def band_of(standing: Standing, axis: Axis) -> Band:
    """Of the runs that found a plan: from the moment that all have one to the end of the last."""
    columns = CURVE_COLUMNS.index(axis), CURVE_COLUMNS.index("best")
    curves = [trial.curve[:, columns].T for trial in standing.trials if len(trial.curve)]
    if not curves:
        return Band(*np.empty((4, 0)))
    first, last = (max(spent[end] for spent, _ in curves) for end in (0, -1))
    # Even and geometric steps together, to be smooth on a linear and a logarithmic axis alike.
    early = last * np.geomspace(max(first / last, 1e-6) if last else 1, 1, _POINTS)
    at = np.unique(np.clip([*np.linspace(first, last, _POINTS), *early], first, last))
    values = [best[np.searchsorted(spent, at, side="right") - 1] for spent, best in curves]
    return Band(at, *np.percentile(values, [25, 50, 75], axis=0))


def grid_of(comparison: Comparison) -> SettingsGrid | None:
    """The means over F and Cr, if the entries are `de` at every pair of them."""
    entries = comparison.entries
    if any(entry.solver != "de" or not {"f", "cr"} <= set(entry.settings) for entry in entries):
        return None
    pairs = {(entry.settings["f"], entry.settings["cr"]) for entry in entries}
    f_values, cr_values = (sorted(set(values)) for values in zip(*pairs, strict=True))
    full = len(entries) == len(pairs) == len(f_values) * len(cr_values)
    if not full or min(len(f_values), len(cr_values)) < 2:
        return None
    means = np.full((len(cr_values), len(f_values)), np.nan)
    without_plan, best = np.zeros(means.shape, np.int64), np.zeros(means.shape, np.bool_)
    for standing in comparison.standings:
        settings = standing.entry.settings
        cell = cr_values.index(settings["cr"]), f_values.index(settings["f"])
        means[cell], without_plan[cell] = standing.mean, standing.without_plan
        best[cell] = bool(standing.values) and standing.rank == comparison.standings[0].rank
    return SettingsGrid(
        f_values, cr_values, means, without_plan, best, comparison.aim, comparison.money
    )


def setup_text(comparison: Comparison) -> str:
    first, last = comparison.seed_of(0), comparison.seed_of(comparison.total - 1)
    seeds = f"seed {first}" if first == last else f"seeds {first} to {last}"
    done = "" if comparison.complete else f" {comparison.progress_text} are done."
    aim, bound = comparison.aim, ""
    # Where there may be no plan at all, a bound can be any figure.
    if math.isfinite(comparison.bound) and any(trial.plan for trial in comparison.trials):
        beating = "is worth more" if aim.sign > 0 else aim.beating
        bound = f" No plan {beating} than {aim.text(comparison.bound, comparison.instance.money)}."
    return (
        f"{counted(comparison.runs, 'run')} each ({seeds}), with a budget of {comparison.budget} "
        f"a run.{done}{bound}"
    )


def readable_summary(comparison: Comparison) -> "pd.DataFrame":
    """The summary with headings and figures as text, for a page, a terminal or a report."""
    import pandas as pd  # Slow to import, and most commands need no table.

    aim, some_failed = comparison.aim, not all(trial.plan for trial in comparison.ranked_trials)
    money = comparison.money

    def cell(value: float, otherwise: str = "") -> str:
        return otherwise if math.isnan(value) else money.bare(aim.sign * value)

    mean, best = ("Mean ± SD", "Best") if aim.sign > 0 else ("Mean cost ± SD", "Lowest cost")
    return pd.DataFrame(
        {
            "Solver": row.entry,
            **({"No plan": f"{row.no_plan:,} of {row.runs:,}"} if some_failed else {}),
            money.heading(mean): cell(row.mean, "no plan")
            + ("" if math.isnan(row.deviation) else f" ± {money.bare(row.deviation)}"),
            money.heading(best): cell(row.best),
            "Gap to best": _gap_text(row.gap_to_best),
            "Gap to bound": _gap_text(row.gap_to_bound),
            "Budget": row.budget,
            "Runs": f"{row.runs:,}",
            "Time": duration(row.seconds),
            "Repair time": _repair_text(row.repair_seconds, row.repair_interval),
            "p": "" if math.isnan(row.p) else p_text(row.p_corrected),
            "Effect": "" if math.isnan(row.effect) else f"{row.effect:.2f} ({row.effect_size})",
        }
        for row in comparison.summary_table().itertuples()
    )


def p_text(p: float) -> str:
    if p < 0.001:
        return "< 0.001"
    return f"{min(p, LEVEL - 0.001) if p < LEVEL else p:.3f}"  # A clear one never reads 0.050.


def _gap_text(gap: float) -> str:
    return "" if math.isnan(gap) else f"{gap:.2%}"


def _repair_text(seconds: float, half_width: float) -> str:
    if math.isnan(seconds):
        return ""
    scale, unit = (1000, "ms") if seconds < 1 else (1, "s")
    spread = "" if math.isnan(half_width) else f" ± {half_width * scale:,.2f}"
    return f"{seconds * scale:,.2f}{spread} {unit}"
