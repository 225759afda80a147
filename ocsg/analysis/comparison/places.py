"""Who is ahead in a race, as places and in words."""

import math
from dataclasses import dataclass

from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.model.phrases import counted, listed


@dataclass(frozen=True)
class Place:
    label: str
    trial: KeptRun
    rank: int | None  # From 1, and shared in a tie. None without a plan.
    behind: float  # The leader's value less its own.


def places_in(race: Comparison) -> list[Place]:
    """Best first."""
    ordered = sorted(race.trials, key=lambda trial: -trial.merit)
    places: list[Place] = []
    for trial in ordered:
        rank = 1 + sum(_beats(other, trial) for other in ordered) if trial.plan else None
        behind = 0.0 if rank == 1 else ordered[0].value - trial.value
        places.append(Place(race.entry_of(trial.number).label, trial, rank, behind))
    return places


def outcome_of(race: Comparison) -> str:
    """One sentence, for a race that has ended or was stopped."""
    places, aim = places_in(race), race.aim
    leaders = [place.label for place in places if place.rank == 1]
    stopped, money = was_stopped(race), race.instance.money
    opening = f"Stopped after {counted(_reached(race), 'evaluation')}. " * stopped
    if not leaders:
        return f"{opening}No solver {'had ' * stopped}found a valid plan."
    result = f"a {aim.noun} of {aim.text(places[0].trial.value, money)}"
    if len(leaders) > 1:
        return f"{opening}{listed(leaders)} are level, with {result}."
    second = places[1]
    lead = f" by {money(second.behind)}," if second.rank else ""
    verb = "leads" if stopped or _short_of(race) else "wins this race"
    return f"{opening}{leaders[0]} {verb}{lead} with {result}."


def was_stopped(race: Comparison) -> bool:
    return 0 < _reached(race) < (race.budget.evaluations or 0)


def notes_on(race: Comparison) -> list[str]:
    """For a race that has ended: who had fewer tries than the others."""
    return [
        f"{race.entry_of(trial.number).label} made only {counted(trial.evaluations, 'evaluation')}."
        for trial in _short_of(race)
    ]


def _reached(race: Comparison) -> int:
    return max(t.evaluations for t in race.trials if not race.entry_of(t.number).own)


def _short_of(race: Comparison) -> list[KeptRun]:
    """Functions of the user's that returned early, or were behind at a stop."""
    return [
        trial
        for trial in race.ranked_trials
        if race.entry_of(trial.number).own and trial.evaluations < 0.99 * _reached(race)
    ]


def _beats(one: KeptRun, other: KeptRun) -> bool:
    return one.merit > other.merit and not math.isclose(one.merit, other.merit, rel_tol=1e-12)
