"""The two readings of a solver that is reconstructed from an outline.

Where the outline is silent, the tuned reading makes a strong choice, and the plain reading the one
that comes closest to the published results. Each choice is a setting whose default is the tuned
one. `plain` moves the defaults, so a setting that is given always counts.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ValidationError, model_validator

from ocsg.model.solution import Solution
from ocsg.solvers.interface import Settings, Solver
from ocsg.solvers.registry import SOLVER_NAMES, get_solver

Reading = Literal["plain", "tuned"]
READINGS: tuple[Reading, ...] = ("plain", "tuned")
READINGS_NOTE = "Plain readings are fitted to the paper's results; tuned ones are made to do well."

# The choices that both swarms have.
KeepPosition = Annotated[
    bool,
    Field(
        title="Keep the position",
        description="A particle stays where it flew, and the repair only scores it. Otherwise it "
        "moves to the repaired plan.",
    ),
]
FixedOrder = Annotated[
    bool,
    Field(
        title="Fixed order",
        description="The repair follows the problem's order. Otherwise a random one each time.",
    ),
]


class TwoReadings(Settings):
    # The settings that make up a reading, with their values in the plain one.
    PLAIN: ClassVar[Mapping[str, Any]]

    plain: bool = Field(
        default=False,
        title="Plain reading",
        description="Read the outline in the way that comes closest to the paper's published "
        "results. Otherwise it is the tuned reading, which finds better plans.",
    )

    @model_validator(mode="after")
    def _take_plain_defaults(self) -> Self:
        if self.plain:
            for name in self.PLAIN.keys() - self.model_fields_set:
                self.__dict__[name] = self.PLAIN[name]  # The model is frozen.
        return self

    @property
    def reading(self) -> Reading | None:
        """By the choices that are in force. None for a mix."""
        choices = {name: getattr(self, name) for name in self.PLAIN}
        if choices == self.PLAIN:
            return "plain"
        tuned = {name: type(self).model_fields[name].default for name in self.PLAIN}
        return "tuned" if choices == tuned else None


def other_reading(reading: Reading) -> Reading:
    return "tuned" if reading == "plain" else "plain"


def readings_of(solver: Solver) -> type[TwoReadings]:
    assert issubclass(solver.settings, TwoReadings)
    return solver.settings


def has_readings(solver: Solver) -> bool:
    return issubclass(solver.settings, TwoReadings)


def reading_behind(solution: Solution) -> str:
    """The word for it: plain, tuned or mixed. Empty if its solver has one reading, or if an edited
    file gives it settings that the solver lacks."""
    if solution.solver in SOLVER_NAMES and has_readings(solver := get_solver(solution.solver)):
        with suppress(ValidationError):
            return readings_of(solver).model_validate(dict(solution.settings)).reading or "mixed"
    return ""


def with_tuned_reading(label: str) -> str:
    """For a label from before there were two readings, when every run had the tuned one."""
    title, _, settings = label.partition(" (")
    if settings.startswith("tuned"):
        return label
    return f"{title} (tuned, {settings}" if settings else f"{title} (tuned)"


def compared_settings(solver: Solver, given: Mapping[str, Any]) -> Mapping[str, Any]:
    """In a comparison, a solver that is only named runs its plain reading. Settings that are
    given mean what they mean to `solve`."""
    return {"plain": True} if has_readings(solver) and not given else given


def label_of(solver: Solver, settings: Settings, shown: Mapping[str, Any] | None = None) -> str:
    """The solver's title, with its reading if it has two, and with the settings to be `shown`."""
    words = {name: f"{name}={value}" for name, value in (shown or {}).items()}
    if isinstance(settings, TwoReadings):
        others = {name: words[name] for name in words if name not in ("plain", *settings.PLAIN)}
        words = {"plain": settings.reading or _mix_in_words(settings), **others}
    return solver.title + (f" ({', '.join(words.values())})" if words else "")


def _mix_in_words(settings: TwoReadings) -> str:
    base = type(settings)(plain=settings.plain)
    changes = (
        f"{name}={getattr(settings, name)}"
        for name in settings.PLAIN
        if getattr(settings, name) != getattr(base, name)
    )
    return f"a mix: {base.reading} with {', '.join(changes)}"
