"""What the population solvers share: their budget, their log, and the loop that slices them.

A solver's kernel evaluates one individual after another from `log.counts`. It calls `note_trial`
for each, `note_generation` after a generation's last, and returns when `slice_is_over`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from pydantic import Field

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.history import COLUMNS, history_row
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_GENERATIONS
from ocsg.model.scoring import score
from ocsg.solvers.compiled.clock import adopt, last_reading, new_clock, now
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.interface import SLICE_SECONDS, Context, Report, Reports, Settings
from ocsg.solvers.no_plan import pins_fit
from ocsg.solvers.plans.problem import Genes, contributions_of

_ROWS_PER_SLICE = 2_048
_FRAME_CELLS_PER_SLICE = 2**16

# The fitness of a plan for each required task that it misses. No valid plan's value comes near.
MISSED_TASK = -1e100

# Places in Log.counts and Log.figures.
GENERATION, SLOT, _EVALUATIONS, _ROWS, _FRAMES, _LAST_GENERATION, _IMPROVED = range(7)
_BEST, _SPENT, _REPAIRING, _SLICE_BEGAN, _SLICE_SECONDS = range(5)


class PopulationSettings(Settings):
    population: int = Field(
        30,
        ge=4,
        le=10_000,
        title="Population",
        description="How many plans are worked on at once. More explore wider and take longer.",
    )
    generations: int = Field(
        500,
        ge=0,
        le=MAX_GENERATIONS,
        title="Generations",
        description="How many rounds follow the random start. Each tries one new plan per member.",
    )


class Log(NamedTuple):
    counts: Ints
    figures: Floats
    clock: Ints
    best: Genes
    rows: Floats
    frames: Genes  # This slice's new best plans.
    frame_steps: Ints


def generations(
    instance: Instance,
    settings: PopulationSettings,
    context: Context,
    advance: Callable[[Log], None],
) -> Reports:
    """Call `advance` slice by slice until the generations or the time are spent."""
    if not pins_fit(instance):  # No repair could help.
        yield Report(history_row(step=0, evaluations=0, seconds=0))
        return
    log = _new_log(instance)
    counts = log.counts
    # On the kernel's clock, which is also the one reported: waiting for the GIL is not solving.
    limit = context.time_limit or np.inf
    while True:
        paced_end = counts[GENERATION] + (context.most_steps or MAX_GENERATIONS + 1) - 1
        counts[_LAST_GENERATION] = min(settings.generations, paced_end)
        counts[_ROWS] = counts[_FRAMES] = 0
        log.figures[_SLICE_SECONDS] = min(SLICE_SECONDS, limit - log.figures[_SPENT])
        advance(log)
        yield _report(instance, log, settings)
        if counts[GENERATION] > settings.generations or log.figures[_SPENT] >= limit:
            return


def _new_log(instance: Instance) -> Log:
    agents, tasks, resources = instance.shape
    frames = max(1, min(_ROWS_PER_SLICE, _FRAME_CELLS_PER_SLICE // (agents * tasks * resources)))
    log = Log(
        np.zeros(7, np.int64),
        np.zeros(5),
        new_clock(),
        np.zeros((tasks, resources, agents), np.int32),
        np.empty((_ROWS_PER_SLICE, len(COLUMNS))),
        np.empty((frames, tasks, resources, agents), np.int32),
        np.empty(frames, np.int64),
    )
    log.figures[_BEST] = -np.inf
    if instance.uses("fixed_cost") and not instance.must_serve.any():
        # A repaired plan can be worth less than serving nothing, so that is the one to beat.
        log.figures[_BEST] = score(instance, contributions_of(log.best)).total
        log.counts[_IMPROVED] = 1
    return log


def _report(instance: Instance, log: Log, settings: PopulationSettings) -> Report:
    counts, figures = log.counts, log.figures
    rows, valid = log.rows[: counts[_ROWS]], figures[_BEST] > MISSED_TASK
    plans = [
        (int(log.frame_steps[f]), log.frames[f].transpose(2, 0, 1)) for f in range(counts[_FRAMES])
    ]
    if counts[GENERATION] == 0:
        # A huge problem takes several slices to start, and a stop in between keeps its best too.
        plans = [(0, contributions_of(log.best))] if valid else []
        rows = history_row(
            step=0,
            best=figures[_BEST] if valid else np.nan,
            evaluations=counts[_EVALUATIONS],
            seconds=figures[_SPENT],
            repair_seconds=figures[_REPAIRING],
        )
    return Report(
        rows,
        plans,
        progress=counts[_EVALUATIONS] / (settings.population * (settings.generations + 1)),
        repeat={"generations": max(0, int(counts[GENERATION]) - 1)},
        missed=None if valid else _missed_tasks(instance, log.best),
    )


def _missed_tasks(instance: Instance, genes: Genes) -> Flags:
    return instance.must_serve & (genes.sum(axis=2) < instance.demand).any(axis=1)


@inlined
def begin_slice(log: Log) -> None:
    adopt(log.clock)
    log.figures[_SLICE_BEGAN] = now(log.clock)


@inlined
def note_trial(log: Log, genes: Genes, value: float, repair_seconds: float) -> None:
    """Count one evaluated plan, keep it if it is the best yet, and move to the next slot."""
    log.counts[_EVALUATIONS] += 1
    log.counts[SLOT] += 1
    log.figures[_REPAIRING] += repair_seconds
    if value > log.figures[_BEST]:
        log.figures[_BEST] = value
        log.counts[_IMPROVED] = value > MISSED_TASK  # Only a valid plan gets a frame.
        copy_genes(genes, log.best)


@kernel
def note_generation(log: Log, values: Floats, diversity: float) -> None:
    """Write the generation's row of history, and move to the next generation's first slot."""
    counts, figures = log.counts, log.figures
    best = figures[_BEST] if figures[_BEST] > MISSED_TASK else np.nan
    mean, worst = _mean_and_worst(values)
    row = (  # In the order of COLUMNS.
        float(counts[GENERATION]),
        best,
        best if mean > best else mean,  # Rounding stays inside the band.
        worst,
        diversity,
        float(counts[_EVALUATIONS]),
        figures[_SPENT] + now(log.clock) - figures[_SLICE_BEGAN],
        figures[_REPAIRING],
        np.nan,
    )
    for column in range(len(row)):
        log.rows[counts[_ROWS], column] = row[column]
    counts[_ROWS] += 1
    if counts[_IMPROVED]:
        copy_genes(log.best, log.frames[counts[_FRAMES]])
        log.frame_steps[counts[_FRAMES]] = counts[GENERATION]
        counts[_FRAMES] += 1
    counts[GENERATION] += 1
    counts[SLOT] = counts[_IMPROVED] = 0


@inlined
def _mean_and_worst(values: Floats) -> tuple[float, float]:
    """Of the valid plans; NaN if there is none."""
    count, total, worst = 0, 0.0, np.inf
    for value in values:
        if value > MISSED_TASK:
            count, total, worst = count + 1, total + value, min(worst, value)
    return (max(total / count, worst), worst) if count else (np.nan, np.nan)


@inlined
def slice_is_over(log: Log) -> bool:
    """The kernel must return once this is true. It goes by the end of the last timed repair."""
    counts, figures = log.counts, log.figures
    spent = last_reading(log.clock) - figures[_SLICE_BEGAN]
    over = (
        counts[GENERATION] > counts[_LAST_GENERATION]
        or counts[_ROWS] == len(log.rows)
        or counts[_FRAMES] == len(log.frames)
        or spent >= figures[_SLICE_SECONDS]
    )
    if over:
        figures[_SPENT] += now(log.clock) - figures[_SLICE_BEGAN]
    return over


@kernel
def copy_genes(source: Genes, destination: Genes) -> None:
    # Numba's slice assignment is several times slower than this loop, and slow to compile.
    flat_source, flat_destination = source.reshape(-1), destination.reshape(-1)
    for gene in range(len(flat_source)):
        flat_destination[gene] = flat_source[gene]


@kernel
def diversity_of(population: Genes) -> float:
    """The root mean square distance, in units, of the plans from their average plan."""
    size = len(population)
    flat = population.reshape(size, -1)
    sums, squares = np.zeros(flat.shape[1]), np.zeros(flat.shape[1])
    for slot in range(1, size):
        for gene in range(len(sums)):
            # Measured from the first plan, so that huge amounts lose no precision.
            offset = float(flat[slot, gene] - flat[0, gene])
            sums[gene] += offset
            squares[gene] += offset * offset
    spread = 0.0
    for gene in range(len(sums)):
        spread += squares[gene] - sums[gene] * sums[gene] / size
    return np.sqrt(max(spread, 0.0) / size)
