"""Where the difference in value between two plans for one problem comes from."""

from dataclasses import dataclass

from ocsg.model.money import Money
from ocsg.model.phrases import listed
from ocsg.model.solution import Solution

_WRITTEN_OFF = "losses that the model writes off"
_NOISE = 1e-9  # Of the money that changes hands; less is rounding.


@dataclass(frozen=True)
class GainByCause:
    """What `after` gains over `before`. The causes, none of them 0, add up to `total`."""

    causes: dict[str, float]
    total: float
    money: Money

    @property
    def sentence(self) -> str:
        money = self.money
        parts = [
            f"{money(abs(gain))} {'gained' if gain > 0 else 'lost'} on {cause}"
            if cause != _WRITTEN_OFF
            else f"{money(abs(gain))} {'more' if gain > 0 else 'less'} in {cause}"
            for cause, gain in sorted(self.causes.items(), key=lambda item: -item[1])
        ]
        return f"The difference: {listed(parts)}." if parts else "Their accounts are the same."


def difference(before: Solution, after: Solution) -> GainByCause:
    old, new = before.score, after.score
    gains = {"rewards": new.reward.sum() - old.reward.sum()}
    for sign, accounts in (1, old), (-1, new):
        for cost in accounts.costs:
            cause = f"{cost.label.lower()}s"
            gains[cause] = gains.get(cause, 0.0) + sign * cost.total
    gains[_WRITTEN_OFF] = new.written_off - old.written_off
    noise, total = _NOISE * max(old.turnover, new.turnover), new.total - old.total
    causes = {cause: float(gain) for cause, gain in gains.items() if abs(gain) > noise}
    return GainByCause(causes, total if abs(total) > noise else 0.0, after.instance.money)
