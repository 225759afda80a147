"""Who takes part in a comparison, and how one budget is put into each solver's own terms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_EVALUATIONS, MAX_GENERATIONS
from ocsg.model.phrases import counted, listed, number
from ocsg.model.rules import additions_in_words
from ocsg.solvers.choice import Choice, chosen_solver, split_choice, told_apart
from ocsg.solvers.interface import PAPER_EVALUATIONS, Solver
from ocsg.solvers.readings import compared_settings, label_of
from ocsg.solvers.registry import get_solver
from ocsg.solvers.run import Run

MAX_ENTRIES = 121
MISFIT_SECONDS = 2.0  # Under equal evaluations, for a solver that only a clock can end.

# A solver, 'de:f=0.4:cr=0.5', or a solver with its settings.
Request = Choice | tuple[Choice, Mapping[str, Any]]


@dataclass(frozen=True)
class Budget:
    """What one run gets: evaluations or seconds. With neither, the paper's evaluations."""

    evaluations: int | None = None
    seconds: float | None = None

    def __post_init__(self) -> None:
        count = self.evaluations
        if count is None:
            if self.seconds is None:
                object.__setattr__(self, "evaluations", PAPER_EVALUATIONS)
        elif self.seconds is not None:
            raise InputError("Give a budget of evaluations or a time limit, not both.")
        elif not hasattr(count, "__index__") or not 1 <= count <= MAX_EVALUATIONS:
            raise InputError(
                f"evaluations: {count!r} is not a whole number from 1 to {MAX_EVALUATIONS:,}."
            )

    def __str__(self) -> str:
        if self.evaluations is None:
            return f"{number(self.seconds or 0)} s"
        return counted(self.evaluations, "evaluation")


@dataclass(frozen=True)
class Entry:
    """A solver with all its settings, its budget among them."""

    solver: str
    label: str
    settings: Mapping[str, Any]
    time_limit: float | None
    budget: str  # What it gets, in a few words.
    caveat: str = ""  # Why that is not quite what the others get.
    own: bool = False  # It is a user's function.
    # That function, as it was when it was entered. No saved copy of the entry has it.
    code: Solver | None = field(default=None, compare=False, repr=False)

    @property
    def can_run(self) -> bool:
        return not self.own or self.code is not None

    def start(self, instance: Instance, seed: int) -> Run:
        if not self.can_run:
            raise InputError(f"{self.label} cannot run again: saved results hold no code.")
        solver = self.code or self.solver
        return Run(instance, solver, self.settings, seed=seed, time_limit=self.time_limit)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"code": None}


def entries_for(
    instance: Instance, requests: Sequence[Request], budget: Budget
) -> tuple[tuple[Entry, ...], tuple[str, ...]]:
    """The entries, and the names of the solvers that are left out as they decline the problem.

    A swarm that is named without settings runs its plain reading, and its label says so.
    """
    if isinstance(requests, str):
        requests = [part for part in requests.split(",") if part.strip()]
    elif callable(requests):
        requests = [requests]
    if not 1 <= len(requests) <= MAX_ENTRIES:
        raise InputError(f"Choose from 1 to {MAX_ENTRIES} solvers, not {len(requests):,}.")
    entries: dict[str, Entry] = {}
    refusals: dict[str, str] = {}
    choices, all_settings = zip(*map(_parsed, requests), strict=True)
    solvers = told_apart([chosen_solver(choice) for choice in choices])
    for solver, settings in zip(solvers, all_settings, strict=True):
        if refusal := solver.refusal(instance):
            refusals[solver.name] = refusal
            continue
        entry = _entry(instance, solver, settings, budget)
        in_force = {**entry.settings, "plain": None}  # `plain` only fills in other settings.
        if entries.setdefault(repr((entry.solver, in_force)), entry) is not entry:
            raise InputError(
                f"{entry.label} is entered twice with the same settings. Change a setting of "
                "one, or leave it out."
            )
    if not entries:
        raise InputError(*refusals.values())
    return tuple(entries.values()), tuple(refusals)


def left_out_note(instance: Instance, solvers: Sequence[str]) -> str:
    titles = listed([get_solver(name).title for name in solvers])
    who = "is left out: it knows" if len(solvers) == 1 else "are left out: they know"
    additions = listed(additions_in_words(instance), most=9)
    return f"{titles} {who} only the paper's model, and this problem has {additions}."


def grid_requests(f_values: Sequence[float], cr_values: Sequence[float]) -> list[Request]:
    """Differential evolution at every pair of F and Cr."""
    if len(set(f_values)) < 2 or len(set(cr_values)) < 2:
        raise InputError("A grid needs at least two values of F and two of Cr.")
    return [
        ("de", {"f": f, "cr": cr}) for f in sorted(set(f_values)) for cr in sorted(set(cr_values))
    ]


def numbers_in(text: str, what: str) -> list[float]:
    try:
        return [float(part) for part in re.findall(r"[^,;\s]+", text)]
    except ValueError:
        raise InputError(f"{what}: '{text}' is not a list of numbers, such as 0.2,0.6.") from None


def settings_text(settings: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={value}" for name, value in settings.items())


def _parsed(request: Request) -> tuple[Choice, Mapping[str, Any]]:
    if isinstance(request, tuple | list):
        return request
    if not isinstance(request, str):
        return request, {}
    name, parts = split_choice(request)
    if ("=" in name and ".py" not in name.lower()) or not all("=" in part for part in parts):
        raise InputError(f"'{request}' is not a solver with settings, such as de:f=0.4:cr=0.5.")
    pairs = (part.partition("=") for part in parts)
    return name, {key.strip().lower().replace("-", "_"): text for key, _, text in pairs}


def _entry(instance: Instance, solver: Solver, given: Mapping[str, Any], budget: Budget) -> Entry:
    asked = Run(instance, solver, compared_settings(solver, given), time_limit=budget.seconds)
    own = asked.settings.model_dump(exclude_unset=True, exclude_none=True)
    label = label_of(asked.solver, asked.settings, own)
    settings, time_limit, ending = asked.settings.model_dump(), budget.seconds, _ended_by(asked)
    got, caveat = str(budget), ""
    if ending == "itself":
        got = "one pass"
    elif ending in own:
        got = counted(own[ending], ending[:-1]) + (f" within {budget}" if time_limit else "")
        caveat = f"keeps its own budget: {got}"
    elif budget.evaluations is None:
        settings |= {ending: MAX_GENERATIONS} if ending == "generations" else {}
    elif ending == "generations":
        rounds = budget.evaluations // settings["population"]
        if rounds == 0:
            raise InputError(
                f"{label} needs at least {settings['population']:,} evaluations, one for each "
                "plan of its population."
            )
        settings[ending] = rounds - 1
        got = counted(rounds * settings["population"], "evaluation")
    elif ending == "evaluations":
        settings[ending] = budget.evaluations
    elif ending == "iterations":
        settings[ending] = budget.evaluations
        got = counted(budget.evaluations, "iteration")
        caveat = (
            f"gets {got}, rounded up to its next stopping point. They cost far less than whole "
            "plans, so equal time is fairer to it"
        )
    else:
        time_limit, got = MISFIT_SECONDS, f"{number(MISFIT_SECONDS)} s"
        caveat = f"cannot be held to evaluations, so it gets {got} a run, and its result can vary"
    if (getattr(asked.settings, "workers", None) or 1) > 1:
        caveat = "gets one core, like every entry" + (caveat and f", and {caveat}")
    caveat, code = caveat and f"{label} {caveat}.", solver if solver.role == "own" else None
    return Entry(solver.name, label, settings, time_limit, got, caveat, bool(code), code)


def _ended_by(run: Run) -> Literal["generations", "evaluations", "iterations", "time", "itself"]:
    solver, settings = run.solver, run.settings
    if solver.generational:
        return "generations"
    if solver.role == "own":
        return "evaluations"
    counts = "iterations" in solver.settings.model_fields
    counting = settings.model_copy(update={"iterations": 1}) if counts else settings
    if solver.default_time_limit(run.instance, counting) is not None:
        return "time"
    return "iterations" if counts else "itself"
