"""The compiled DE against a plain transcription and against SciPy, and how it scales."""

import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import differential_evolution

import ocsg
from benchmarks.reporting import print_table
from ocsg.model.arrays import Floats, Ints
from ocsg.solvers.compiled.kernel import kernel
from ocsg.solvers.de.fast_repair import Scratch, repair, scratch_for
from ocsg.solvers.plans.problem import Genes, Problem, gene_limits, problem_of, value_of
from tests.support import plain_de

POPULATION, GENERATIONS = 30, 500
EVALUATIONS = POPULATION * (GENERATIONS + 1)


def fastest(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def plain(instance: ocsg.Instance) -> None:
    for _ in plain_de.evolve(plain_de.Problem(instance), plain_de.PythonDraws(1)):
        pass


@kernel
def repaired_loss(
    vector: Floats, problem: Problem, genes: Genes, key: int, scratch: Scratch, members: Ints
) -> float:
    flat = genes.reshape(-1)
    for gene in range(len(flat)):
        flat[gene] = np.rint(vector[gene])
    repair(problem, genes, key, scratch)
    return -value_of(problem, genes, members)


def with_scipy(instance: ocsg.Instance) -> None:
    """One compiled call per evaluation rounds, repairs and scores."""
    problem = problem_of(instance)
    limits, scratch = gene_limits(problem), scratch_for(problem)
    genes, members = limits.copy(), np.empty(len(instance.agents), np.int64)
    keys = iter(range(10**9))
    result = differential_evolution(
        lambda vector: repaired_loss(vector, problem, genes, next(keys), scratch, members),
        [(0, limit) for limit in limits.ravel()],
        strategy="rand1bin",
        maxiter=GENERATIONS,
        init=np.random.default_rng(1).random((POPULATION, limits.size)) * limits.ravel(),
        mutation=0.6,
        recombination=0.9,
        tol=0,
        atol=-1,  # Never converged, so that it spends every evaluation.
        polish=False,
        updating="deferred",  # As in the paper, and SciPy's faster way.
        rng=1,
    )
    assert result.nfev == EVALUATIONS


def compiled(instance: ocsg.Instance) -> float:
    return fastest(lambda: ocsg.solve(instance), 7)


def history_sizes(shape: tuple[int, int, int], generations: int) -> list[str]:
    history = ocsg.solve(ocsg.generate(*shape, supply=3), generations=generations).history
    figures = generations, history.nbytes / 1e3, 4 * np.prod(shape) * generations / 1e3
    return [" x ".join(map(str, shape)), *(f"{figure:,.0f}" for figure in figures)]


def main() -> None:
    instance = ocsg.generate(30, 4, 2)
    ours = compiled(instance)
    rivals = {
        "Plain Python transcription": fastest(lambda: plain(instance), 1),
        "SciPy driving the compiled repair": fastest(lambda: with_scipy(instance), 5),
    }
    print_table(
        ["30 agents, 4 tasks, 2 resources; 30 x 500", "Seconds", "Times as long as `de`"],
        [(name, f"{t:.3f}", f"{t / ours:.1f}") for name, t in {"`de`": ours, **rivals}.items()],
    )
    larger = {
        "10 times the agents": ocsg.generate(300, 4, 2),
        "10 times the agents, demands and rewards": ocsg.generate(
            300, 4, 2, demand=(250, 450), reward=(35_000, 42_000)
        ),
        "10 times the tasks": ocsg.generate(30, 40, 2),
    }
    print_table(
        ["Problem", "Growth of time per evaluation"],
        [(name, f"{compiled(problem) / ours:.1f}") for name, problem in larger.items()],
    )
    runs = [((30, 4, 2), 500), ((30, 4, 2), 50_000), ((300, 60, 5), 100), ((300, 60, 5), 1_000)]
    print_table(
        ["Tensor", "Generations", "History, kB", "A tensor per generation would be, kB"],
        (history_sizes(*run) for run in runs),
    )


if __name__ == "__main__":
    main()
