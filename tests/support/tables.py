"""Planners' tables, written in a test with | between their rows."""

import numpy as np
import pytest

from ocsg import InputError
from ocsg.files.reading import read_instance
from ocsg.files.tables.choices import Choices


def as_files(tables):
    return [(f"{name}.csv", text.replace("|", "\n").encode()) for name, text in tables.items()]


def planned(choices=None, /, **tables):
    return read_instance(as_files(tables), Choices(**choices or {}))


def refused(choices=None, /, **tables):
    with pytest.raises(InputError) as caught:
        planned(choices, **tables)
    return "\n".join(caught.value.problems)


def assert_holds(reading, **fields):
    """Costs per resource may be given without their last axis where there is one resource."""
    for name, expected in fields.items():
        found = getattr(reading.instance, name)
        if isinstance(found, tuple):
            assert found == expected, name
        else:
            found = np.squeeze(found).astype(float)
            np.testing.assert_allclose(found, np.broadcast_to(expected, found.shape), err_msg=name)


def said(reading):
    return "\n".join(reading.warnings)
