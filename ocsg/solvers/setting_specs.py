"""A solver's settings in the plain form that widgets and flags are made from."""

from dataclasses import dataclass
from typing import Any

from ocsg.model.limits import MAX_SEED
from ocsg.solvers.interface import Solver


@dataclass(frozen=True)
class SettingSpec:
    name: str
    title: str
    help: str
    kind: type
    default: Any
    lowest: Any
    highest: Any

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def setting_specs(solver: Solver) -> list[SettingSpec]:
    return [_spec(name, field) for name, field in solver.settings.model_fields.items()]


def _spec(name: str, field: Any) -> SettingSpec:
    options = getattr(field.annotation, "__args__", (field.annotation,))
    kind = next(option for option in options if option in (int, float, bool))

    def bound(*names: str) -> Any:
        ends = (
            getattr(rule, end) for rule in field.metadata for end in names if hasattr(rule, end)
        )
        # A browser holds no larger whole number.
        return next((kind(min(end, MAX_SEED)) for end in ends), None)

    return SettingSpec(
        name,
        field.title or name,
        field.description or "",
        kind,
        field.default,
        bound("ge", "gt"),
        bound("le", "lt"),
    )
