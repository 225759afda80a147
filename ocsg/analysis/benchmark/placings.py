"""How the entries of a benchmark rank over its problems, and what can be said about it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ocsg.analysis.benchmark.contest import Contest
from ocsg.analysis.benchmark.problem import signed_gap
from ocsg.analysis.comparison.entries import Entry
from ocsg.analysis.statistics import LEVEL, Friedman, SignTest, friedman, mean, sign_test
from ocsg.model.phrases import counted

_MOST_NAMED = 4


@dataclass(frozen=True)
class Placing:
    """An entry's figures over the ranked problems."""

    entry: Entry
    place: int  # Among the benchmark's entries.
    ranks: list[float]  # One for each problem.
    # These two lack the problems on which it found no plan.
    gaps: list[float]
    gaps_to_bound: list[float]
    runs: int
    runs_at_reference: int
    runs_without_plan: int  # With those that failed.
    seconds: float  # Of a run, on average.
    against_leader: SignTest | None = None  # None for the leader itself.

    @property
    def mean_rank(self) -> float:
        return math.fsum(self.ranks) / len(self.ranks)  # Exact enough for equal sums to tie.

    @property
    def mean_gap(self) -> float:
        return mean(self.gaps)


def placings_of(contests: Sequence[Contest], entries: list[int]) -> list[Placing]:
    """Best first. Each of `entries` has a finished run in each of the contests."""
    by_entry = zip(*(contest.ranks(entries) for contest in contests), strict=True)
    placings = [_placing(contests, e, list(r)) for e, r in zip(entries, by_entry, strict=False)]
    placings.sort(key=lambda placing: (placing.mean_rank, -len(placing.gaps), sum(placing.gaps)))
    # All pairs count, not just the leader's: the leader was picked after seeing the results.
    pairs = math.comb(len(placings), 2)
    return placings[:1] + [
        replace(other, against_leader=sign_test(other.ranks, placings[0].ranks, pairs))
        for other in placings[1:]
    ]


def friedman_of(placings: Sequence[Placing]) -> Friedman | None:
    """None where there is nothing to test: with one entry, or one problem."""
    if len(placings) < 2 or len(placings[0].ranks) < 2:
        return None
    in_order = sorted(placings, key=lambda placing: placing.place)
    return friedman(list(zip(*(placing.ranks for placing in in_order), strict=True)))


def verdict_of(placings: Sequence[Placing]) -> str:
    leader, *others = placings
    name, problems = leader.entry.label, counted(len(leader.ranks), "problem")
    if not any(placing.gaps for placing in placings):
        return f"No run found a valid plan on the {problems} ranked."
    if not others:
        return f"{name} has a mean gap of {mean_gap_text(leader)} over {problems}."
    if all(other.ranks == leader.ranks for other in others):
        return f"The solvers tie on {'the one problem' if len(leader.ranks) == 1 else problems}."
    firsts = [placing for placing in placings if placing.mean_rank == leader.mean_rank]
    opening = f"{name} ranks first" if len(firsts) == 1 else f"{_names(firsts)} share first place"
    if not (test := friedman_of(placings)):
        return f"{opening}, but one problem is too few to show a difference."
    opening += f" over {problems}"
    if test.p >= LEVEL:
        return f"{opening}, but there is no clear difference{_too_few(placings)}."
    ahead, level, behind = (
        [p for p in others if p.against_leader and p.against_leader.direction == direction]
        for direction in (1, 0, -1)
    )
    if ahead:
        return f"{opening}, but {name} clearly loses to {_names(ahead)} more often than it wins."
    if not behind:
        return (
            f"{opening}. The solvers differ as a whole, but {name} has no clear lead over any "
            f"one of them{_too_few(placings)}."
        )
    subject = "It" if len(firsts) == 1 else name
    if level:
        return (
            f"{opening}. {subject} clearly beats {_names(behind)}, but not {_names(level, 'or')}."
        )
    return f"{opening}. {subject} clearly beats {_names(behind)}."


def gap_text(gap: float) -> str:
    """Only no gap at all reads 0%: a tiny one gets the decimals that show it."""
    if math.isnan(gap) or gap == 0:
        return "0%" if gap == 0 else ""
    return f"{gap:.{max(2, -2 - math.floor(math.log10(abs(gap))))}%}"


def mean_gap_text(placing: Placing, gaps: Sequence[float] | None = None) -> str:
    """A mean over fewer problems than the others' says so."""
    gaps = placing.gaps if gaps is None else gaps
    if not gaps:
        return "no plan"
    some = f" (on {len(gaps):,} of {len(placing.ranks):,})" * (len(gaps) < len(placing.ranks))
    return gap_text(mean(gaps)) + some


def _placing(contests: Sequence[Contest], entry: int, ranks: list[float]) -> Placing:
    standings = [contest.standings[entry] for contest in contests]
    trials = [trial for standing in standings for trial in standing.trials]
    solved = [contest for contest in contests if contest.standings[entry].values]
    return Placing(
        entry=standings[0].entry,
        place=entry,
        ranks=ranks,
        gaps=[contest.gap(entry) for contest in solved],
        gaps_to_bound=[signed_gap(c.standings[entry].mean, c.bound) for c in solved],
        runs=len(trials),
        runs_at_reference=sum(contest.runs_at_reference(entry) for contest in contests),
        runs_without_plan=sum(standing.without_plan for standing in standings),
        seconds=mean([trial.seconds for trial in trials]),
    )


def _too_few(placings: Sequence[Placing]) -> str:
    """Said if not even a win on every problem would be clear."""
    problems, pairs = len(placings[0].ranks), math.comb(len(placings), 2)
    clear = sign_test([1] * problems, [2] * problems, pairs).direction
    return "" if clear else ": there are too few problems to show one"


def _names(placings: Sequence[Placing], joint: str = "and") -> str:
    *first, last = [placing.entry.label for placing in placings]
    if len(placings) > _MOST_NAMED:
        return f"{len(placings)} solvers"
    return f"{', '.join(first)} {joint} {last}" if first else last
