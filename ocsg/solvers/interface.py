"""What a solver is: a description, its settings, and a generator that works in short slices."""

import math
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.rules import additions_in_words

# Between slices a run can be watched, stopped or set aside for someone else's.
SLICE_SECONDS = 0.05
PAPER_EVALUATIONS = 30 * 501  # A population of 30: its random start, and 500 generations.


class Settings(BaseModel):
    """A solver's settings. Each field becomes a widget and a flag, so give it a title, a
    description and bounds. Its type is int, float or bool; a number may also allow None."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


@dataclass
class Context:
    """What a run is given besides the problem and the settings."""

    seed: int
    time_limit: float | None = None
    start: Ints | None = None  # Valid, unless the problem has rules: then it may break some.
    most_steps: int | None = None  # Set before a slice by whoever paces the run.
    # Set by whoever wants a quick proof or none. It counts processor time, so that a busy machine
    # proves as much as an idle one.
    prover_seconds: float = math.inf
    cores: int = 1  # How many the next slice may take. Whoever has the machine to spare sets it.
    # The problem in the user's units, for messages. None if it is the solver's own.
    stated: Instance | None = None
    _spent: float = 0.0
    _resumed: float | None = None

    @property
    def elapsed(self) -> float:
        """Seconds of this run's own time: it stands still while the run is set aside."""
        resumed = self._resumed
        return self._spent + (0 if resumed is None else time.perf_counter() - resumed)

    @property
    def time_left(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit - self.elapsed

    def resume(self) -> None:
        if self._resumed is None:
            self._resumed = time.perf_counter()

    def pause(self) -> None:
        self._spent, self._resumed = self.elapsed, None


@dataclass(frozen=True)
class Report:
    """What a slice achieved."""

    # New rows of history, with at least step, best, evaluations and seconds; may be empty.
    rows: Floats
    # New best plans, oldest first, each with its step. They are copied at once. Only valid
    # plans are reported; until there is one, the rows have NaN for values.
    plans: Sequence[tuple[int, Ints]] = ()
    progress: float = 0.0  # The share of the budget spent. The driver adds the time limit's.
    # Laid over the settings, as keywords of `solve`, they reach this plan again.
    repeat: Mapping[str, Any] = field(default_factory=dict)
    bound: float | None = None
    proved_optimal: bool = False
    notes: tuple[str, ...] = ()  # All that the user should be told so far.
    # Why there is no plan, if the solver knows more than that it found none.
    no_plan: NoPlanError | None = None
    missed: Flags | None = None  # Without a plan: the required tasks that its best try left out.
    # Seconds until it is worth asking again, while another process works. They count as run time.
    wait: float = 0.0


Reports = Generator[Report, None, None]


@dataclass(frozen=True, kw_only=True)
class Solver:
    """`steps(instance, settings, context)` yields about every SLICE_SECONDS, and returns when its
    budget or `context.time_left` is spent. Closing it stops it, and must free all it holds.

    Its problem always has whole amounts: `Run` counts decimals in steps, and turns them back.
    """

    name: str
    title: str
    summary: str  # A sentence or two for someone with no background.
    role: Literal["paper", "decision", "baseline", "reconstruction", "own"]
    settings: type[Settings]
    steps: Callable[[Instance, Any, Context], Reports]
    # Compiles or loads every kernel, so that no run's time includes it. Quick the second time.
    # `readiness` makes the usual `prepare` and `memory`.
    prepare: Callable[[], None]
    memory: Callable[[Instance, Any], int]  # An estimate in bytes, from problem and settings.
    # The limit that holds when the user gives none; None if the settings end the run.
    default_time_limit: Callable[[Instance, Any], float | None] = lambda instance, settings: None
    # Its settings include `population` and `generations`, and it honours `most_steps`.
    generational: bool = False
    takes_start: bool = False
    # As `prepare`, for problems with rules. None if the solver cannot honour rules.
    prepare_rules: Callable[[], None] | None = None
    # Starts what can load in another process while this one prepares. It does not wait for it.
    look_ahead: Callable[[Instance], None] = lambda instance: None
    function: Callable[..., object] | None = None  # The user's, if the role is "own".

    @property
    def step_setting(self) -> str | None:
        """The setting that counts the steps of its history, if one does."""
        return "generations" if self.generational else "evaluations" if self.function else None

    def prepare_for(self, instance: Instance) -> None:
        self.look_ahead(instance)
        (self.prepare_rules if instance.has_rules and self.prepare_rules else self.prepare)()

    def refusal(self, instance: Instance) -> str:
        """Why it declines the problem; empty if it does not."""
        if self.prepare_rules or not instance.has_rules:
            return ""
        additions = listed(additions_in_words(instance), most=9)
        return f"{self.title} knows only the paper's model, and this problem has {additions}."
