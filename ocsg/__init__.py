"""Overlapping coalition structure generation. The public interface is what `__all__` lists."""

from ocsg.files.examples import load_example as example
from ocsg.files.reading import read, read_solution
from ocsg.files.writing import write
from ocsg.model.errors import InputError, InputWarning
from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.run import solve

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "Solution",
    "example",
    "generate",
    "read",
    "read_solution",
    "solve",
    "write",
]
