"""The benchmark set that comes with ocsg: generated anew, and checked against its records."""

from dataclasses import replace
from functools import cache

import numpy as np

from ocsg.analysis.benchmark.problem import BenchmarkProblem
from ocsg.files.problem_sets.recipes import RECIPES
from ocsg.files.problem_sets.records import read_records
from ocsg.model.errors import InputError

MADE_WITH_NUMPY = "2.4"

_records = cache(read_records)


@cache
def shipped_problem(name: str) -> BenchmarkProblem:
    instance, record = replace(RECIPES[name](), name=name), _records()[name]
    if instance.checksum != record.checksum:
        raise InputError(
            f"The benchmark problem {name} is not generated here as it was when its best known "
            f"value was recorded (checksum {instance.checksum}, not {record.checksum}), so gaps "
            f"would be wrong. Either NumPy {np.__version__} draws other random numbers or ocsg's "
            f"generator was changed. The set was made with NumPy {MADE_WITH_NUMPY}: install that, "
            "or run the benchmark on a folder of problems."
        )
    return BenchmarkProblem(name, instance, record.value, record.bound)
