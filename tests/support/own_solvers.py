"""The code in docs/own-solver.md, so that tests run what readers copy."""

import re
from pathlib import Path

_PAGE = (Path(__file__).parents[2] / "docs" / "own-solver.md").read_text("utf-8")
CLIMBER, USAGE, SCIPY = re.findall(r"```python\n(.*?)```", _PAGE, re.DOTALL)

FAULTY = """
def faulty(instance, evaluate, rng):
    evaluate(rng.random(instance.shape))
    return 1 / 0
"""


def run_code(text):
    """As a notebook runs a cell. Returns the names that it defines."""
    names = {}
    exec(text, names)
    return names


climb = run_code(CLIMBER)["climb"]
