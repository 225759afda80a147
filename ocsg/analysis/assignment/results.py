"""A ranking of submissions, as a table to read and one to save."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ocsg.analysis.benchmark.placings import Placing, mean_gap_text
from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.statistics import SignTest, mean, sign_test
from ocsg.analysis.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

HEADINGS = (
    "Place",
    "Submission",
    "Against DE",
    "Won-tied-lost",
    "Mean rank",
    "Mean gap",
    "Evaluations",
    "Seconds",
)
NOTE = (
    "Places follow the mean rank over the problems. Won, tied and lost count problems, against DE; "
    "better and worse mean p < 0.05 in a sign test. Evaluations and seconds are means per run."
)
_VERDICTS = {1: "better", 0: "no clear difference", -1: "worse"}


class Result(NamedTuple):
    place: int  # Equal mean ranks share one.
    placing: Placing
    against_de: SignTest | None  # None for DE itself.
    evaluations: float

    @property
    def verdict(self) -> str:
        return _VERDICTS[self.against_de.direction] if self.against_de else ""


@dataclass(frozen=True)
class Ranking:
    benchmark: Benchmark  # Its first entry is DE, and the others are the submissions that worked.
    failures: Mapping[str, str]  # The reason, by the submission's name.
    unfinished: Sequence[str]  # When the user stopped it.

    @property
    def results(self) -> Iterator[Result]:
        """Best first."""
        placings, trials = self.benchmark.placings, self.benchmark.trials
        (de,) = (placing for placing in placings if placing.place == 0)
        for placing in placings:
            yield Result(
                1 + sum(other.mean_rank < placing.mean_rank for other in placings),
                placing,
                # Not corrected for many tests: a verdict must not depend on the size of the class.
                None if placing is de else sign_test(placing.ranks, de.ranks),
                mean([trial.evaluations for trial in trials[placing.place :: len(placings)]]),
            )

    def readable_rows(self) -> Iterator[tuple[str, ...]]:
        """Under HEADINGS."""
        for result in self.results:
            placing, test = result.placing, result.against_de
            yield (
                str(result.place),
                placing.entry.label,
                result.verdict,
                f"{test.wins}-{test.ties}-{test.losses}" if test else "",
                f"{placing.mean_rank:.2f}",
                mean_gap_text(placing),
                f"{result.evaluations:,.0f}",
                f"{placing.seconds:.2f}",
            )

    def table(self) -> "pd.DataFrame":
        """A row for DE and for each submission, whatever became of it. Gaps are shares."""
        columns = (
            "submission status reason place against_de wins ties losses p mean_rank mean_gap "
            "no_plan evaluations seconds"
        )
        no_figures = [None] * (len(columns.split()) - 3)
        rows = [
            *map(_row, self.results),
            *((name, "failed", reason, *no_figures) for name, reason in self.failures.items()),
            *((name, "stopped", "", *no_figures) for name in self.unfinished),
        ]
        counts = "place", "wins", "ties", "losses", "no_plan"
        return table_of(columns, rows).astype(dict.fromkeys(counts, "Int64"))


def _row(result: Result) -> tuple[object, ...]:
    placing, test = result.placing, result.against_de
    return (
        placing.entry.label,
        "ranked" if test else "reference",
        "",
        result.place,
        result.verdict,
        *((test.wins, test.ties, test.losses, test.p) if test else [None] * 4),
        placing.mean_rank,
        placing.mean_gap,
        placing.runs_without_plan,
        result.evaluations,
        placing.seconds,
    )
