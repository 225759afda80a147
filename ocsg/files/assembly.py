"""The last step of reading a problem, the same for JSON and tables."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import tidy
from ocsg.model.arrays import Flags, Floats
from ocsg.model.errors import InputError
from ocsg.model.instance import Instance
from ocsg.model.units import checked_label

Pin = tuple[int, int, Floats]  # An agent, a task, and the least amount of each resource.


def checked_instance(diagnostics: Diagnostics, **parts: Any) -> Instance:
    """Raises the faults of the reading and those that the model finds together."""
    try:
        instance = Instance(**parts)
    except InputError as error:
        diagnostics.errors += error.problems
    diagnostics.raise_errors()
    return instance


def usable_label(given: Any, subject: str, diagnostics: Diagnostics) -> str:
    """A currency or a unit. No number depends on it, so a bad one does not stop the reading."""
    if given is not None and not isinstance(given, str):
        diagnostics.warn(f"{subject} must be text, not {shown(given)}. It was ignored.")
        return ""
    try:
        return checked_label(tidy(given or ""), subject)
    except InputError as error:
        diagnostics.warn(f"{error} It was ignored.")
        return ""


def add_pins(parts: dict[str, Any], pins: Iterable[Pin]) -> Flags:
    """Puts them among a problem's parts, and returns which tasks must then be served.

    A pin of nothing but zeros makes its task required.
    """
    tensor = np.zeros((len(parts["capacity"]), *np.shape(parts["demand"])))
    required = np.zeros(tensor.shape[1], dtype=bool) | np.array(parts.get("required", 0), bool)
    for i, j, least in pins:
        # Of two pins on one cell the larger holds. A negative one is kept, for the model to refuse.
        both = np.array([tensor[i, j], least])
        tensor[i, j] = np.where((both < 0).any(axis=0), both.min(axis=0), both.max(axis=0))
        required[j] |= not least.any()
    parts |= {"pins": tensor if tensor.any() else 0, "required": required}
    return np.asarray(required | tensor.any(axis=(0, 2)))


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
    # 0.1 + 0.2 one way and 0.3 the other are one cost.
    costs = np.where(np.isclose(costs, costs.T, 1e-14, 0), np.minimum(costs, costs.T), costs)
    return np.where(np.isnan(costs), 0.0, costs)
