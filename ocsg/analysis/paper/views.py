"""A reproduction's tables as text, laid out like the paper's."""

import math

from ocsg.analysis.paper.claims import FAILS, HOLDS, UNCLEAR
from ocsg.analysis.paper.design import ALGORITHMS, SWARMS, SWEEPS
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.paper.samples import Cell, Measure, table_number
from ocsg.model.phrases import counted, listed

_READING_NOTES = {
    "plain": "The plain readings were fitted to Table 1, so agreement with it confirms nothing.",
    "tuned": "The tuned readings are made to do well, not to resemble the originals.",
}
BOLD_NOTE = "Bold: clearly the best of the three (rank-sum test at 0.05, Bonferroni correction)."


def reconstruction_note(reproduction: Reproduction) -> str:
    return (
        "Virtual (virtual coalition) and Continuous (continuous swarm) are our reconstructions "
        f"from outlines, not their authors' code. {_READING_NOTES[reproduction.reading]}"
    )


def column_names(reproduction: Reproduction) -> dict[str, str]:
    """Per algorithm, its short name with the reading that ran."""
    return {
        solver: name + f" ({reproduction.reading})" * (solver in SWARMS)
        for solver, name in ALGORITHMS.items()
    }


def caption(sweep: str, measure: Measure) -> str:
    what = (
        "Value (mean ± standard deviation)"
        if measure == "value"
        else "Repair time in milliseconds (mean ± 95% interval)"
    )
    return f"{what} by number of {sweep}, with {SWEEPS[sweep].fixed}"


def title(sweep: str, measure: Measure) -> str:
    return f"Table {table_number(sweep, measure)}. {caption(sweep, measure)}"


def rows_of(reproduction: Reproduction, sweep: str, measure: Measure) -> dict[int, list[Cell]]:
    """Per size, its six cells: the three algorithms with tight supply, then with ample."""
    rows: dict[int, list[Cell]] = {}
    for cell in reproduction.cells(sweep, measure):
        rows.setdefault(cell.case.size, []).append(cell)
    return rows


def ours_text(cell: Cell, measure: Measure) -> str:
    return _text(cell.mean, cell.spread, measure, decimals=int(measure != "value"))


def published_text(cell: Cell, measure: Measure) -> str:
    return _text(cell.published_mean, cell.published_spread, measure, decimals=0)


def runs_text(reproduction: Reproduction) -> str:
    done = "" if reproduction.complete else f" So far {reproduction.progress_text} are done."
    lowest, highest = reproduction.pair_costs
    return (
        f"{counted(reproduction.runs, 'run')} per figure, problem seed {reproduction.seed}, pair "
        f"costs {lowest} to {highest}.{done}"
    )


def tally(reproduction: Reproduction) -> str:
    outcomes = [finding.outcome for finding in reproduction.findings]
    sweeps = reproduction.sweeps
    holds, fails, unclear = map(outcomes.count, (HOLDS, FAILS, UNCLEAR))
    return reproduction.qualified(
        f"With the {reproduction.reading} swarms, {holds} of the paper's {len(outcomes)} claims "
        f"{'holds' if holds == 1 else 'hold'}, "
        f"{fails} {'does' if fails == 1 else 'do'} not, and {unclear} "
        f"{'is' if unclear == 1 else 'are'} unclear"
        + ("." if len(sweeps) == len(SWEEPS) else f". These runs vary only the {listed(sweeps)}.")
    )


def _text(mean: float, spread: float | None, measure: Measure, decimals: int) -> str:
    figures = [x for x in (mean, spread) if x is not None and not math.isnan(x)]
    scale = 1 if measure == "value" else 1000
    return "±".join(f"{x * scale:.{decimals}f}" for x in figures) or "–"
