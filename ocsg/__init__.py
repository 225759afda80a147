"""Overlapping coalition structure generation. The public interface is what `__all__` lists."""

from ocsg.model.errors import InputError, InputWarning
from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.model.solution import Solution
from ocsg.solvers.run import solve

__all__ = ["InputError", "InputWarning", "Instance", "Solution", "generate", "solve"]
