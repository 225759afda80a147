"""The example problems. All are made up."""

from dataclasses import replace
from functools import cache
from importlib.resources import files

from ocsg.files.reading import read_instance
from ocsg.model.errors import InputError
from ocsg.model.generator import generate
from ocsg.model.instance import Instance

EXAMPLES = (
    "relief",
    "tiny",
    "consortium",
    "shortage",
    "staffing",
    "depots",
    "paper-tight",
    "paper-ample",
)
DEFAULT_EXAMPLE = "relief"

_ENVIRONMENTS = {
    "paper-tight": (1, "tight", "exactly what the jobs need, so every workshop must take part"),
    "paper-ample": (2, "ample", "twice what the jobs need, so coalitions can stay small"),
}


@cache
def load_example(name: str) -> Instance:
    """One of relief, tiny, consortium, shortage, staffing, depots, paper-tight and paper-ample."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example '{name}'. Choose from {', '.join(EXAMPLES)}.")
    if name in _ENVIRONMENTS:
        return _paper_environment(*_ENVIRONMENTS[name])
    file = files(__name__) / f"{name}.json"
    return read_instance([(file.name, file.read_bytes())]).instance


def _paper_environment(supply: float, environment: str, story: str) -> Instance:
    workshops = 16
    return replace(
        generate(workshops, 4, 2, supply),
        name=f"The paper's {environment} environment",
        description=f"Made up, at the size of the paper's first experiment. {workshops} workshops "
        f"share four boat-building jobs and hold {story}. Amounts are days; money is in hundreds "
        "of euros.",
        agents=tuple(f"Workshop {number}" for number in range(1, workshops + 1)),
        tasks=("Ferry", "Tug", "Barge", "Yacht"),
        resources=("Welding days", "Fitting days"),
    )
