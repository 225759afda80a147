"""A reproduction as JSON data."""

from dataclasses import asdict
from typing import Any, Literal

from pydantic import Field

from ocsg.analysis.paper.design import ENVIRONMENTS, SWEEPS, SweepPoint
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.study import Trial
from ocsg.files.json.strict import Record, validated
from ocsg.files.json.study import Figure, SavedTrial, check_numbers
from ocsg.model.errors import InputError

VERSION = 1


class _SweepRun(SavedTrial):
    value: Figure


class _Reproduction(Record):
    version: Literal[1]
    runs: int
    seed: int
    sizes: dict[str, list[int]] = Field(min_length=1)
    trials: list[_SweepRun]


def to_data(reproduction: Reproduction) -> dict[str, Any]:
    cases = reproduction.cases
    return {
        "version": VERSION,
        "runs": int(reproduction.runs),
        "seed": int(reproduction.seed),
        "sizes": {
            sweep: sorted({case.size for case in cases if case.sweep == sweep})
            for sweep in reproduction.sweeps
        },
        "trials": [asdict(trial) for trial in reproduction.trials],
    }


def from_data(data: Any) -> Reproduction:
    saved = validated(_Reproduction, data, "The saved reproduction")
    for sweep, sizes in saved.sizes.items():
        if sweep not in SWEEPS or not sizes or not set(sizes) <= set(SWEEPS[sweep].sizes):
            raise InputError(f"The saved reproduction: '{sweep}' has sizes that the paper lacks.")
    reproduction = Reproduction(
        cases=tuple(
            SweepPoint(sweep, size, environment)
            for sweep in SWEEPS
            for size in sorted(set(saved.sizes.get(sweep, ())))
            for environment in ENVIRONMENTS
        ),
        runs=saved.runs,
        seed=saved.seed,
        trials=tuple(Trial(**trial.model_dump()) for trial in saved.trials),
    )
    check_numbers(saved.trials, reproduction.total, "reproduction")
    return reproduction
