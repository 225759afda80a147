"""The last step of reading a problem, the same for JSON and tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ocsg.files.text.diagnostics import Diagnostics
from ocsg.model.arrays import Floats
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance


def checked_instance(diagnostics: Diagnostics, **parts: Any) -> Instance:
    """Raises the faults of the reading and those that the model finds together."""
    try:
        instance = Instance(**parts)
    except InputError as error:
        diagnostics.errors += error.problems
    diagnostics.raise_errors()
    return instance


def mirrored(costs: Floats, agents: Sequence[str], diagnostics: Diagnostics) -> Floats:
    """Completes a communication matrix in which NaN marks a cost that was left out."""
    filled = np.nan_to_num(costs) != 0
    for i in np.flatnonzero(filled.diagonal()).tolist():
        diagnostics.warn(
            f"The communication cost of '{agents[i]}' with itself was ignored.", "diagonal"
        )
    if not (np.triu(filled, 1).any() and np.tril(filled, -1).any()):
        costs = np.where(filled, costs, np.nan)
    costs = np.where(np.isnan(costs), costs.T, costs)
    return np.where(np.isnan(costs), 0.0, costs)
