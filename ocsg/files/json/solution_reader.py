"""From the fields of a solution's JSON to the solution. Nothing it claims is taken on trust."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ocsg.files.json.history import history_from_data
from ocsg.files.json.instance import instance_from_data
from ocsg.files.json.lenient import JsonReader
from ocsg.files.text.diagnostics import shown
from ocsg.files.text.names import Lookup, tidy
from ocsg.files.text.numerals import is_percentage, readings
from ocsg.model.arrays import Floats
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_AMOUNT, MAX_SEED
from ocsg.model.solution import Solution
from ocsg.model.validation import violations

_KEYS = (
    *("format", "version", "instance", "solver", "settings", "seed", "value", "bound"),
    *("proved_optimal", "checksum", "evaluations", "seconds", "stopped", "notes"),
    *("allocations", "history", "frames"),
)
_ROUNDING = 1e-9  # Sums taken in another order differ by less than this share.
_PROOF_TOLERANCE = 1e-6
_MOST_SETTINGS = _MOST_NOTES = 100


class SolutionReader(JsonReader):
    def read(self, data: dict[str, Any], instance: Instance | None = None) -> Solution:
        """`instance` is given if the data leave the problem out."""
        fields = self.fields(data, _KEYS, "The solution")
        for key in ("allocations",) if instance else ("instance", "allocations"):
            if not isinstance(fields.get(key), dict):
                self.diagnostics.error(f"A solution needs '{key}', an object in {{ }}.")
        self.diagnostics.raise_errors()
        if instance is None:
            instance, warnings = instance_from_data(fields["instance"])
            for warning in warnings:
                self.diagnostics.warn(warning)
        seed = self._figure(fields, "seed", MAX_SEED, whole=True)
        solution = Solution(
            instance=instance,
            contributions=self._plan(fields["allocations"], instance),
            solver=self.text(fields.get("solver"), "The solver"),
            settings=self._settings(fields.get("settings", {})),
            seed=None if seed is None else int(seed),
            evaluations=int(self._figure(fields, "evaluations", 2**62, whole=True) or 0),
            seconds=self._figure(fields, "seconds") or 0.0,
            stopped=_is_true(fields.get("stopped")),
            notes=self._notes(fields.get("notes", [])),
        )
        self.diagnostics.raise_errors()
        return self._with_claims(solution, fields)

    def _plan(self, allocations: dict[str, Any], instance: Instance) -> Floats:
        agents, tasks = Lookup(instance.agents), Lookup(instance.tasks)
        resources = Lookup(instance.resources)
        plan = np.zeros(instance.shape)
        for j, members in self.by_name(allocations, tasks, "Allocations", "task").items():
            task = f"Allocation to '{instance.tasks[j]}'"
            for i, given in self.by_name(members, agents, task, "agent").items():
                place = f"{task} from '{instance.agents[i]}', amount of"
                row = self.per_resource(given, resources, place, default=0, amount=True)
                for k, amount in enumerate(row):
                    if 0 <= amount <= MAX_AMOUNT:
                        plan[i, j, k] = amount
                    else:
                        self.diagnostics.error(
                            f"{place} '{instance.resources[k]}': {amount:.15g} is not an "
                            f"amount from 0 to {MAX_AMOUNT:,}."
                        )
            if instance.demand[j].any() and not plan[:, j].any():
                self.diagnostics.error(f"{task} is empty; list only the tasks that are served.")
        self.diagnostics.errors += map(str, violations(instance, plan))
        self.diagnostics.raise_errors()
        return plan

    def _settings(self, given: Any) -> dict[str, Any]:
        if isinstance(given, dict) and len(given) <= _MOST_SETTINGS:
            values = given.values()
            if all(v is None or isinstance(v, int | float | str) for v in values) and all(
                math.isfinite(v) for v in values if isinstance(v, float)
            ):
                return {tidy(key): _setting(value) for key, value in given.items()}
        self.diagnostics.warn("The settings are damaged and were left out.")
        return {}

    def _notes(self, given: Any) -> tuple[str, ...]:
        notes = given[:_MOST_NOTES] if isinstance(given, list) else [given]
        return tuple(filter(None, (self.text(note, "A note") for note in notes)))

    def _figure(
        self,
        fields: dict[str, Any],
        key: str,
        most: float = 1e300,
        *,
        least: float = 0,
        whole: bool = False,
    ) -> float | None:
        """A fact about the run. The plan stands without it, so a bad one is only a warning."""
        if key not in fields:
            return None
        value = readings(str(fields[key])).get(".", math.nan)
        if least <= value <= most and not (whole and value != int(value)):
            return value
        self.diagnostics.warn(f"'{key}' cannot be {shown(fields[key])} and was left out.")
        return None

    def _with_claims(self, solution: Solution, fields: dict[str, Any]) -> Solution:
        """Adds the bound, the proof and the history, as far as they still fit."""
        instance, value = solution.instance, solution.value
        stated, bound = (self._figure(fields, key, least=-1e300) for key in ("value", "bound"))
        proved = _is_true(fields.get("proved_optimal"))
        money = max(float(solution.score.reward.sum()), solution.score.turnover)
        slack = _ROUNDING * max(abs(value), money * 1e-3)
        misfit = ""
        if stated is not None and abs(stated - value) > slack:
            self.diagnostics.warn(
                f"The file gives the value as {stated:.12g}, but its plan is worth {value:.12g}."
            )
            misfit = "the problem or the plan was changed after solving"
        else:
            history = history_from_data(fields, instance, solution.contributions, self.diagnostics)
            solution = replace(solution, history=history)
        if fields.get("checksum", instance.checksum) != instance.checksum:
            misfit = "the problem was changed after solving"
        if bound is not None and bound < value - slack:
            misfit = f"the bound, {bound:.12g}, is below the plan's value, {value:.12g}"
        if misfit and (proved or bound is not None):
            self.diagnostics.warn(f"The bound and any proof of optimality were dropped: {misfit}.")
            return solution
        if proved and bound is not None and bound > value + abs(value) * _PROOF_TOLERANCE + slack:
            self.diagnostics.warn(
                f"The proof of optimality was dropped: the bound, {bound:.12g}, is above the "
                f"plan's value, {value:.12g}."
            )
            proved = False
        return replace(solution, bound=bound, proved_optimal=proved)


def _is_true(given: Any) -> bool:
    return str(given).strip().casefold() in ("true", "1")


def _setting(given: Any) -> Any:
    """Numbers saved as text, or 30 saved as 30.0, become the numbers they were."""
    if isinstance(given, str | float):
        number = readings(str(given)).get(".", math.inf)
        if not math.isfinite(number) or is_percentage(given):
            return tidy(str(given))
        return int(number) if number.is_integer() else number
    return given
