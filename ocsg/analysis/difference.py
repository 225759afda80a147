"""Where the difference in value between two plans for one problem comes from."""

from dataclasses import dataclass

from ocsg.model.phrases import listed, number
from ocsg.model.solution import Solution

_WRITTEN_OFF = "losses that the model writes off"
_NOISE = 1e-9  # Of the money that changes hands; less is rounding.


@dataclass(frozen=True)
class GainByCause:
    """What `after` gains over `before`, by cause. The four causes add up to `total`."""

    reward: float
    resource_cost: float
    communication_cost: float
    written_off: float  # A loss-making task counts as 0 rather than as its loss.
    total: float

    @property
    def causes(self) -> dict[str, float]:
        causes = {
            "rewards": self.reward,
            "resource costs": self.resource_cost,
            "communication costs": self.communication_cost,
            _WRITTEN_OFF: self.written_off,
        }
        return {cause: gain for cause, gain in causes.items() if gain}

    @property
    def sentence(self) -> str:
        parts = [
            f"{number(abs(gain))} {'gained' if gain > 0 else 'lost'} on {cause}"
            if cause != _WRITTEN_OFF
            else f"{number(abs(gain))} {'more' if gain > 0 else 'less'} in {cause}"
            for cause, gain in sorted(self.causes.items(), key=lambda item: -item[1])
        ]
        return f"The difference: {listed(parts)}." if parts else "Their accounts are the same."


def difference(before: Solution, after: Solution) -> GainByCause:
    old, new = before.score, after.score
    gains = (
        new.reward.sum() - old.reward.sum(),
        old.resource_cost.sum() - new.resource_cost.sum(),
        old.communication_cost.sum() - new.communication_cost.sum(),
        (new.values - new.net).sum() - (old.values - old.net).sum(),
        new.total - old.total,
    )
    noise = _NOISE * max(old.reward.sum(), new.reward.sum())
    return GainByCause(*(float(gain) if abs(gain) > noise else 0.0 for gain in gains))
