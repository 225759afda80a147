"""Where the names of the public interface come from."""

from ocsg.analysis.comparison import compare
from ocsg.analysis.paper import reproduce
from ocsg.analysis.plan_story import explain
from ocsg.analysis.what_if import overlap_worth, rank_agents, rank_resources, rank_rules, what_if
from ocsg.benchmarking import benchmark
from ocsg.files.examples import load_example as example
from ocsg.files.reading import read, read_solution
from ocsg.files.writing import write
from ocsg.model.errors import InputError, InputWarning, NoPlanError
from ocsg.model.generator import generate
from ocsg.model.instance import Instance
from ocsg.model.rules import Rule
from ocsg.model.solution import Solution
from ocsg.solvers.interrupts import last_interrupted
from ocsg.solvers.run import solve
