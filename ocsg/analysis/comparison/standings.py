"""How the entries of a comparison rank, and what can be said about it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ocsg.analysis.comparison.entries import Entry
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.statistics import RankSum, could_be_clear, deviation, interval, mean, rank_sum
from ocsg.model.phrases import counted, listed, number

_MOST_NAMED = 3


@dataclass(frozen=True)
class Standing:
    entry: Entry
    trials: tuple[KeptRun, ...]
    against_leader: RankSum | None = None  # None for the leader itself.

    @property
    def values(self) -> list[float]:
        return [trial.value for trial in self.trials]

    @property
    def mean(self) -> float:
        return mean(self.values)

    def row(self, best: float, bound: float) -> tuple[object, ...]:
        repairs = [t.repair_seconds for t in self.trials if t.repair_seconds is not None]
        test = self.against_leader
        return (
            self.entry.label,
            self.entry.solver,
            self.entry.budget,
            len(self.trials),
            self.mean,
            deviation(self.values),
            max(self.values),
            _gap(self.mean, best),
            _gap(self.mean, bound),
            mean([trial.seconds for trial in self.trials]),
            mean(repairs),
            interval(repairs),
            *(_test_row(test) if test else (None, None, None, "")),
        )


def standings_of(entries: Sequence[Entry], trials: Sequence[KeptRun]) -> list[Standing]:
    groups: list[list[KeptRun]] = [[] for _ in entries]
    for trial in trials:
        groups[trial.number % len(entries)].append(trial)
    ranked = [Standing(e, tuple(group)) for e, group in zip(entries, groups, strict=True) if group]
    ranked.sort(key=lambda standing: -standing.mean)
    return ranked[:1] + [
        replace(other, against_leader=rank_sum(other.values, ranked[0].values, _family(ranked)))
        for other in ranked[1:]
    ]


def pair_rows(standings: Sequence[Standing]) -> Iterator[tuple[object, ...]]:
    for first, second in combinations(standings, 2):
        test = rank_sum(first.values, second.values, _family(standings))
        yield first.entry.label, second.entry.label, *_test_row(test), test.direction != 0


def verdict_of(standings: Sequence[Standing]) -> str:
    if not standings:
        return "No run has finished yet."
    leader, *others = standings
    name, average = leader.entry.label, number(leader.mean)
    if not others:
        runs = counted(len(leader.trials), "run")
        return f"{name} averages {average} over {runs}; there is nothing to compare it with."
    ahead, level, behind = (
        [s for s in others if s.against_leader and s.against_leader.direction == direction]
        for direction in (1, 0, -1)
    )
    if ahead:
        return (
            f"{name} has the highest mean, {average}, but {_names(ahead)} clearly "
            f"{'beats' if len(ahead) == 1 else 'beat'} it in a typical run."
        )
    if not level:
        return (
            f"{name} is clearly the best: it averages {average}, against "
            f"{number(others[0].mean)} for the next best, {others[0].entry.label}."
        )
    opening = f"There is no clear difference between {name} and {_names(level, 'or')}"
    if behind:
        return f"{opening}, but {name} clearly beats {_names(behind)}."
    if len({value for standing in standings for value in standing.values}) == 1:
        return f"{opening}: every run reached {average}."
    most_runs = max(len(other.trials) for other in others)
    if not could_be_clear(len(leader.trials), most_runs, _family(standings)):
        return f"{opening}: there are too few runs to show one."
    return f"{opening}."


def _family(standings: Sequence[Standing]) -> int:
    """All pairs count, not just the leader's: the leader was picked after seeing the results."""
    return math.comb(len(standings), 2)


def _names(standings: Sequence[Standing], joint: str = "and") -> str:
    labels = [standing.entry.label for standing in standings]
    if len(labels) > _MOST_NAMED:
        return f"{len(labels)} others"
    return listed(labels).replace(" and ", f" {joint} ")


def _test_row(test: RankSum) -> tuple[float, float, float, str]:
    return test.p, test.p_corrected, test.effect, test.effect_size


def _gap(value: float, top: float) -> float:
    return max(0.0, 1 - value / top) if top > 0 else 0.0
