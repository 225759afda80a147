"""Why not try every plan: they are counted, and counted again with more agents."""

from decimal import Decimal

from ocsg.analysis.lesson.counting import countable, plan_count, tensor_count
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted
from ocsg.ui.learn import examples
from ocsg.ui.learn.slide import Slide
from ocsg.ui.learn.tables import table

_COPIES = {1: "As it is", 2: "Two of each agent", 4: "Four of each agent"}
_PLANS_PER_SECOND = 1_000_000
_IN_FULL_BELOW = 10**12
_SECONDS_IN = {"year": 31_557_600, "day": 86_400, "hour": 3_600, "minute": 60, "second": 1}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def why_not_try_all(instance: Instance) -> Slide:
    subject = "This problem"
    if not countable(instance):
        instance = examples.built_in()["tiny"]
        subject = f"Your problem's plans would take too long to count. {instance.name}"
    rows = [
        [
            label,
            str(copies * len(instance.agents)),
            _large(tensor_count(instance, copies)),
            _large(plan_count(instance, copies)),
            _time_to_try(plan_count(instance, copies)),
        ]
        for copies, label in _COPIES.items()
    ]
    head = [
        "",
        "Agents",
        "Ways to fill in the amounts",
        "Valid plans",
        "Time to try the valid ones",
    ]
    plans = plan_count(instance)
    return Slide(
        "Why not try every plan?",
        f"{subject} has {_large(plans)} valid plan{'s' * (plans != 1)}. Each further agent "
        "multiplies the choices, so a faster computer does not help for long.",
        table(head, rows, "roomy"),
        "Each amount runs from 0 to the lesser of what its agent holds and its task needs. The "
        f"times are at {_PLANS_PER_SECOND:,} plans a second. An exact solver rules out most plans "
        "unseen, but on large problems it too runs out of time.",
        in_depth=True,
    )


def _large(count: float) -> str:
    if count < _IN_FULL_BELOW:
        return f"{count:,.0f}"
    digits, power = f"{Decimal(count):.1e}".split("e+")  # A count may be too large for a float.
    return f"{digits} × 10{power.translate(_RAISED)}"


def _time_to_try(plans: float) -> str:
    seconds = plans / _PLANS_PER_SECOND
    for unit, length in _SECONDS_IN.items():
        if (count := seconds / length) >= 1:
            rounded = float(f"{count:.2g}")
            return counted(round(rounded), unit) if count < 1000 else f"{_large(rounded)} {unit}s"
    return "under a second"
