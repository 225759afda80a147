"""Ready experiments: what differential evolution does when one of its parts is taken away."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ocsg.analysis.lesson.breeding import PAPER, Plans, populations, random_plans
from ocsg.model.arrays import Floats
from ocsg.model.history import History
from ocsg.model.instance import Instance
from ocsg.solvers.run import Run

# Closer together at first, when most changes.
WATCHED = (0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)
REPEAT_SEEDS = range(1, 11)
REPEAT_GENERATIONS = 200


@dataclass(frozen=True)
class Experiment:
    title: str
    solver: str
    settings: dict[str, float]


EXPERIMENTS = {
    "paper": Experiment("The paper's settings", "de", {"f": PAPER.f, "cr": PAPER.cr}),
    "small-f": Experiment("F too small", "de", {"f": 0.05, "cr": PAPER.cr}),
    "no-crossover": Experiment("Cr at 0", "de", {"f": PAPER.f, "cr": 0.0}),
    "no-evolution": Experiment("No evolution at all", "random", {}),
}


def history_of(instance: Instance, experiment: Experiment, seed: int) -> History:
    return _run(instance, experiment, seed, WATCHED[-1]).complete().history


def watched_plans(instance: Instance, experiment: Experiment, seed: int) -> list[Plans]:
    """The population at each generation of WATCHED, in the run of `history_of`."""
    if experiment.solver == "random":
        return [random_plans(instance, seed, generation) for generation in WATCHED]
    settings = {**experiment.settings, "generations": WATCHED[-1]}
    every = list(populations(instance, seed, settings))
    return [every[generation] for generation in WATCHED]


def repeated(instance: Instance) -> Generator[float, None, dict[str, Floats]]:
    """Each experiment's final value for every seed of REPEAT_SEEDS. Works in slices."""
    finals = {}
    for name, experiment in EXPERIMENTS.items():
        runs = [_run(instance, experiment, seed, REPEAT_GENERATIONS) for seed in REPEAT_SEEDS]
        for run in runs:
            yield from run.slices()
        finals[name] = np.array([run.solution().value for run in runs])
    return finals


def _run(instance: Instance, experiment: Experiment, seed: int, generations: int) -> Run:
    settings = {**experiment.settings, "generations": generations}
    return Run(instance, experiment.solver, settings, seed=seed)
