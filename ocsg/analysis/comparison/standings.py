"""How the entries of a comparison rank, and what can be said about it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ocsg.analysis.comparison.entries import Entry
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.statistics import RankSum, could_be_clear, deviation, interval, mean, rank_sum
from ocsg.model.aim import Aim, gap_between
from ocsg.model.money import Money
from ocsg.model.phrases import counted, listed

_MOST_NAMED = 3


@dataclass(frozen=True)
class Standing:
    entry: Entry
    trials: tuple[KeptRun, ...]
    against_leader: RankSum | None = None  # None for the leader itself.

    @property
    def with_plan(self) -> list[KeptRun]:
        return [trial for trial in self.trials if trial.plan]

    @property
    def without_plan(self) -> int:
        return len(self.trials) - len(self.with_plan)

    @property
    def values(self) -> list[float]:
        """Of the runs that found a plan."""
        return [trial.value for trial in self.with_plan]

    @property
    def merits(self) -> list[float]:
        """Of all runs, for the rank-sum test."""
        return [trial.merit for trial in self.trials]

    @property
    def mean(self) -> float:
        """NaN if no run found a plan."""
        return mean(self.values)

    @property
    def rank(self) -> tuple[float, float]:
        """Lowest first. An entry that often finds no plan must not lead on its few lucky runs."""
        return self.without_plan / len(self.trials), -self.mean if self.values else math.inf

    def row(self, best: float, bound: float) -> tuple[object, ...]:
        repairs = [t.repair_seconds for t in self.trials if t.repair_seconds is not None]
        test = self.against_leader
        return (
            self.entry.label,
            self.entry.solver,
            self.entry.budget,
            len(self.trials),
            self.without_plan,
            self.mean,
            deviation(self.values),
            max(self.values, default=math.nan),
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
    ranked.sort(key=lambda standing: standing.rank)
    return ranked[:1] + [
        replace(other, against_leader=rank_sum(other.merits, ranked[0].merits, _family(ranked)))
        for other in ranked[1:]
    ]


def pair_rows(standings: Sequence[Standing]) -> Iterator[tuple[object, ...]]:
    for first, second in combinations(standings, 2):
        test = rank_sum(first.merits, second.merits, _family(standings))
        yield first.entry.label, second.entry.label, *_test_row(test), test.direction != 0


def verdict_of(standings: Sequence[Standing], aim: Aim, money: Money) -> str:
    if not standings:
        return "No run has finished yet."
    leader, *others = standings
    if not leader.values:
        return _verdict_without_plans(standings)
    name, average = leader.entry.label, _average(leader, aim, money)
    if not others:
        runs = "" if leader.without_plan else f" over {counted(len(leader.trials), 'run')}"
        return f"{name} averages {average}{runs}; there is nothing to compare it with."
    ahead, level, behind = (
        [s for s in others if s.against_leader and s.against_leader.direction == direction]
        for direction in (1, 0, -1)
    )
    if ahead:
        extreme = "highest" if aim.sign > 0 else "lowest"
        lead = f"has the {extreme} mean, {aim.text(leader.mean, money)}"
        if any(standing.without_plan for standing in standings):
            lead = f"ranks first and averages {average}"
        return (
            f"{name} {lead}, but {_names(ahead)} clearly "
            f"{'beats' if len(ahead) == 1 else 'beat'} it in a typical run."
        )
    if not level:
        second = others[0]
        rest = "and no other entry found a valid plan"
        if second.values:
            rest = f"against {_average(second, aim, money)} for the next best, {second.entry.label}"
        return f"{name} is clearly the best: it averages {average}, {rest}."
    opening = f"There is no clear difference between {name} and {_names(level, 'or')}"
    if behind:
        return f"{opening}, but {name} clearly beats {_names(behind)}."
    if len({value for standing in standings for value in standing.merits}) == 1:
        return f"{opening}: every run reached {average}."
    most_runs = max(len(other.trials) for other in others)
    if not could_be_clear(len(leader.trials), most_runs, _family(standings)):
        return f"{opening}: there are too few runs to show one."
    return f"{opening}."


def _verdict_without_plans(standings: Sequence[Standing]) -> str:
    if any(trial.rules_out_all_plans for standing in standings for trial in standing.trials):
        return "No valid plan exists. Run Exact on its own to see which rules are in conflict."
    return "No run found a valid plan. Run Exact on its own to find one, or to see why none exists."


def _average(standing: Standing, aim: Aim, money: Money) -> str:
    words = ("" if aim.sign > 0 else f"a {aim.noun} of ") + aim.text(standing.mean, money)
    if not standing.without_plan:
        return words
    return f"{words} (with a plan in {len(standing.values):,} of {len(standing.trials):,} runs)"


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
    return gap_between(value, top) if math.isfinite(value) and math.isfinite(top) else math.nan
