"""Benchmarks whose runs end as a test says."""

import math
from dataclasses import replace

import numpy as np

import ocsg
from ocsg.analysis.benchmark import plan_benchmark
from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.analysis.comparison.entries import Budget
from ocsg.analysis.comparison.trial import KeptRun
from ocsg.model.history import Frame

_INSTANCE = ocsg.Instance(capacity=[[1]], demand=[[1]], reward=[201])  # Its bound is 200.


def scripted(values, best_known=100, bound=None):
    """`values` by problem, entry and run; None is a run without a plan. The entries are called A,
    B and so on, and the problems p0, p1 and so on."""
    values = [[runs if isinstance(runs, list) else [runs] for runs in row] for row in values]
    problems = [BenchmarkProblem(f"p{p}", _INSTANCE, best_known, bound) for p in range(len(values))]
    solvers = [("de", {"population": 4 + entry}) for entry in range(len(values[0]))]
    planned = plan_benchmark(problems, solvers, len(values[0][0]), Budget())
    entries = tuple(replace(e, label=chr(ord("A") + n)) for n, e in enumerate(planned.entries))
    trials = []
    for number in range(planned.total):
        problem, own_number = planned.locate(number)
        run, entry = divmod(own_number, len(entries))
        trials.append(_kept(number, values[problem][entry][run]))
    plans = tuple(replace(plan, entries=entries) for plan in planned.plans)
    return replace(planned, plans=plans, trials=tuple(trials))


def _kept(number, value):
    plan = None if value is None else Frame.of(0, np.ones((1, 1, 1)))
    value = math.nan if value is None else value
    return KeptRun(number, value, 1, 0.5, None, {}, None, False, plan, np.empty((0, 4)))
