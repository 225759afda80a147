"""Arrays of records, whose fields a kernel reads by name: `arcs[3].flow`."""

from typing import Any

import numpy as np

Records = Any  # A type checker cannot know the fields.


def records(shape: int | tuple[int, ...], **fields: type) -> Records:
    """Zeros, with the given NumPy type for each field."""
    return np.zeros(shape, np.dtype(list(fields.items()), align=True)).view(np.recarray)
