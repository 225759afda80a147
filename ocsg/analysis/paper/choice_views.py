"""The effects of a swarm's single choices, in words."""

import math
from collections.abc import Sequence

from ocsg.analysis.paper.choices import Effect, Variant, turning
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.model.phrases import counted, listed
from ocsg.solvers.readings import readings_of
from ocsg.solvers.registry import get_solver

HEADINGS = ("Reading", "DE wins", "DE loses", "Value, of DE's")


def row_of(effect: Effect) -> tuple[str, ...]:
    variant = effect.variant
    name = f"Plain, but {_change(variant)}" if variant.tuned_choice else variant.reading.title()
    if not effect.problems:
        return name, "–", "–", "–"
    share = "–" if math.isnan(effect.share) else f"{effect.share:.0%}"
    return name, str(effect.de_ahead), str(effect.de_behind), share


def meaning(variant: Variant) -> str:
    readings = readings_of(get_solver(variant.solver))
    field, plain = readings.model_fields[variant.tuned_choice], readings.PLAIN[variant.tuned_choice]
    return f"{field.title} (plain: {_value(plain)}). {field.description}"


def lesson(effects: Sequence[Effect]) -> str:
    """Which single choice turns one swarm's ranking against DE round, if any does."""
    plain, *single, tuned = effects
    if plain.lead <= 0:
        return "DE is not clearly ahead of the plain reading, so there is no lead to turn round."
    if turned := turning(effects):
        first, *others = (_change(effect.variant) for effect in turned)
        also = f" Others that do: {listed(others)}." if others else ""
        return f"One choice turns the ranking round: {first}.{also}"
    opening = (
        "No single choice turns the ranking round: it takes several together."
        if tuned.lead < 0
        else "The ranking does not turn round, even with all the tuned choices."
    )
    strongest = min(single, key=lambda effect: (effect.lead, -effect.share))
    if strongest.lead >= plain.lead:
        return opening
    return f"{opening} DE's lead shrinks most with {_change(strongest.variant)}."


def method(follow_up: FollowUp) -> str:
    runs = counted(follow_up.variant_runs, "run")
    return (
        f"Wins and losses count the problems, of {len(follow_up.variant_cases)}, on which the "
        f"paper's rank-sum test finds a clear difference in {runs} each. The ranking turns round "
        "when DE loses more of them than it wins."
    )


def _change(variant: Variant) -> str:
    title = get_solver(variant.solver).settings.model_fields[variant.tuned_choice].title
    return f"“{title}” {_value(variant.settings[variant.tuned_choice])}"


def _value(value: float) -> str:
    return ("off", "on")[value] if isinstance(value, bool) else f"{value:g}"
