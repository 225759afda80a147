"""How a value is shown to people: as it is, or as a total cost where no task has a reward."""

from dataclasses import dataclass

from ocsg.model.instance import Instance
from ocsg.model.money import Money


@dataclass(frozen=True)
class Aim:
    noun: str
    sign: int  # Times a value, or an array of them, it gives what is shown.
    better: str  # As in "Higher is better".
    beating: str  # As in "no plan earns more than 715".

    @property
    def label(self) -> str:
        return self.noun.capitalize()

    def text(self, value: float, money: Money) -> str:
        return money(self.sign * value)


MOST_VALUE = Aim("value", 1, "higher", "earns more")
LEAST_COST = Aim("total cost", -1, "lower", "costs less")


def aim_of(instance: Instance) -> Aim:
    return LEAST_COST if instance.must_serve.any() and not instance.reward.any() else MOST_VALUE


def gap_between(value: float, bound: float) -> float:
    """How far a value falls short of a bound, as a share of the larger in size."""
    size = max(abs(bound), abs(value))
    return max(0.0, (bound - value) / size) if size else 0.0
