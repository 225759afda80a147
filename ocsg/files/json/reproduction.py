"""A reproduction as JSON data, with its follow-up if it has one."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import Field

from ocsg.analysis.paper.choices import variants
from ocsg.analysis.paper.design import ENVIRONMENTS, SWEEPS, SweepPoint
from ocsg.analysis.paper.follow_up import FollowUp
from ocsg.analysis.paper.result import Reproduction
from ocsg.analysis.study import Trial
from ocsg.files.json.strict import Record, validated
from ocsg.files.json.study import Figure, SavedTrial, check_numbers
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AMOUNT
from ocsg.solvers.readings import Reading

VERSION = 3  # As its workspace then is. No reproduction has version 2.
# What every study of version 1 ran. Such a study is still written as version 1.
_VERSION_1_SETUP: dict[str, Any] = {"reading": "tuned", "pair_costs": [1, 5]}


class _SweepRun(SavedTrial):
    value: Figure


class _FollowUp(Record):
    variants: list[str]  # Its runs are numbered by these.
    trials: list[_SweepRun]


class _Reproduction(Record):
    version: Literal[1, 3]
    runs: int
    seed: int
    sizes: dict[str, list[int]] = Field(min_length=1)
    trials: list[_SweepRun]
    reading: Reading = _VERSION_1_SETUP["reading"]
    pair_costs: list[Annotated[int, Field(ge=0, le=MAX_AMOUNT)]] = Field(
        _VERSION_1_SETUP["pair_costs"], min_length=2, max_length=2
    )
    follow_up: _FollowUp | None = None


def to_data(reproduction: Reproduction | FollowUp) -> dict[str, Any]:
    if isinstance(reproduction, FollowUp):
        trials = [asdict(trial) for trial in reproduction.trials]
        return to_data(reproduction.first) | {
            "version": VERSION,
            "follow_up": {"variants": _variant_names(), "trials": trials},
        }
    cases = reproduction.cases
    setup = {"reading": reproduction.reading, "pair_costs": list(reproduction.pair_costs)}
    return {
        **({"version": 1} if setup == _VERSION_1_SETUP else {"version": VERSION, **setup}),
        "runs": int(reproduction.runs),
        "seed": int(reproduction.seed),
        "sizes": {
            sweep: sorted({case.size for case in cases if case.sweep == sweep})
            for sweep in reproduction.sweeps
        },
        "trials": [asdict(trial) for trial in reproduction.trials],
    }


def from_data(data: Any) -> Reproduction | FollowUp:
    saved = validated(_Reproduction, data, "The saved reproduction")
    for sweep, sizes in saved.sizes.items():
        if sweep not in SWEEPS or not sizes or not set(sizes) <= set(SWEEPS[sweep].sizes):
            raise InputError(f"The saved reproduction: '{sweep}' has sizes that the paper lacks.")
    lowest, highest = saved.pair_costs
    if lowest > highest:
        raise InputError("The saved reproduction: its pair_costs must run upwards.")
    reproduction = Reproduction(
        cases=tuple(
            SweepPoint(sweep, size, environment)
            for sweep in SWEEPS
            for size in sorted(set(saved.sizes.get(sweep, ())))
            for environment in ENVIRONMENTS
        ),
        runs=saved.runs,
        seed=saved.seed,
        reading=saved.reading,
        pair_costs=(lowest, highest),
        trials=_trials(saved.trials),
    )
    check_numbers(saved.trials, reproduction.total, "reproduction")
    if saved.follow_up is None:
        return reproduction
    if saved.follow_up.variants != _variant_names():
        raise InputError("The saved reproduction: its follow_up tries choices that are not ours.")
    follow_up = FollowUp.of(reproduction, _trials(saved.follow_up.trials))
    check_numbers(saved.follow_up.trials, follow_up.total, "reproduction's follow_up")
    return follow_up


def trial_from_data(data: Any) -> Trial:
    return Trial(**validated(_SweepRun, data, "The saved run").model_dump())


def _variant_names() -> list[str]:
    return [f"{variant.solver}:{variant.tuned_choice}" for variant in variants()]


def _trials(saved: list[_SweepRun]) -> tuple[Trial, ...]:
    return tuple(Trial(**trial.model_dump()) for trial in saved)
