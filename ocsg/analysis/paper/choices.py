"""What each choice in a swarm's reading does to its standing against DE."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from ocsg.analysis.paper.design import SWARMS, SweepPoint
from ocsg.analysis.paper.samples import direction
from ocsg.analysis.statistics import Sample, mean
from ocsg.solvers.readings import Reading, readings_of
from ocsg.solvers.registry import get_solver


class Variant(NamedTuple):
    """A reading, or the plain one with a single choice made as the tuned one makes it."""

    solver: str
    reading: Reading
    tuned_choice: str = ""  # The name of that choice's setting.

    @property
    def settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = {"plain": self.reading == "plain"}
        if self.tuned_choice:
            tuned = get_solver(self.solver).settings()
            settings[self.tuned_choice] = getattr(tuned, self.tuned_choice)
        return settings


@cache
def variants() -> tuple[Variant, ...]:
    """One for each choice in which a swarm's two readings differ."""
    return tuple(
        Variant(solver, "plain", choice)
        for solver in SWARMS
        for choice in readings_of(get_solver(solver)).PLAIN
    )


@dataclass(frozen=True)
class Effect:
    variant: Variant
    problems: int  # Those with runs on both sides.
    de_ahead: int  # On how many of them DE is clearly better, by the paper's test.
    de_behind: int
    share: float  # Its mean values, summed over the problems, as a share of DE's. NaN without runs.

    @property
    def lead(self) -> int:
        """Above 0 if DE wins more problems than it loses."""
        return self.de_ahead - self.de_behind


def effects_of(
    values: Mapping[tuple[SweepPoint, Variant], Sample], cases: Sequence[SweepPoint], de: Variant
) -> dict[str, list[Effect]]:
    """Per swarm: its plain reading, each of its variants, and its tuned reading."""

    def effect(variant: Variant) -> Effect:
        pairs = [
            (values[case, de], values[case, variant])
            for case in cases
            if (case, de) in values and (case, variant) in values
        ]
        votes = [direction(*pair) for pair in pairs]
        of_de, own = (sum(mean(pair[side]) for pair in pairs) for side in (0, 1))
        share = own / of_de if of_de else math.nan
        return Effect(variant, len(pairs), votes.count(1), votes.count(-1), share)

    return {
        solver: [
            effect(Variant(solver, "plain")),
            *(effect(variant) for variant in variants() if variant.solver == solver),
            effect(Variant(solver, "tuned")),
        ]
        for solver in SWARMS
    }


def turning(effects: Sequence[Effect]) -> list[Effect]:
    """Of one swarm's effects, the single choices that take DE from winning more problems than it
    loses to losing more than it wins. The strongest comes first."""
    plain, *single, _ = effects
    turned = [effect for effect in single if plain.lead > 0 > effect.lead]
    return sorted(turned, key=lambda effect: effect.lead)
