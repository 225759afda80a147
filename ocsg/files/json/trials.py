"""Some of a study's runs as JSON data, each as it stands in a saved comparison or reproduction."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from operator import attrgetter
from typing import Any

from ocsg.analysis.benchmark.result import Benchmark
from ocsg.analysis.comparison.result import Comparison
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.analysis.study import Study, Trial
from ocsg.files.json import comparison, reproduction


def trials_to_data(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    return [comparison.trial_data(t) if isinstance(t, KeptRun) else asdict(t) for t in trials]


def with_trials(study: Study, data: Sequence[Any]) -> Study:
    """The study with these runs, which may come in any order."""
    trials = (_trial(study, saved) for saved in data)
    return replace(study, trials=tuple(sorted(trials, key=attrgetter("number"))))


def _trial(study: Study, data: Any) -> Trial:
    if isinstance(study, Benchmark):
        problem, _ = study.locate(data["number"])
        return comparison.trial_from_data(study.plans[problem].instance, data)
    if isinstance(study, Comparison):
        return comparison.trial_from_data(study.instance, data)
    return reproduction.trial_from_data(data)
