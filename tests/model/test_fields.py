"""One declaration is all that a new field needs in the model."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

from ocsg import InputError, Instance
from ocsg.model.fields import Kind, declared, fields_of
from ocsg.model.reshaping import NEW, rearranged, subset


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tolled(Instance):
    toll: object = declared(
        Kind.MONEY, ("agents", "tasks"), "Toll from '{}' to '{}'", default=0, since=99
    )


@pytest.fixture
def tolled(two_sites):
    return Tolled(**two_sites.__getstate__(), toll=[[1, 2], [3, 4], [5, 6]])


def test_it_is_checked(tolled):
    with pytest.raises(InputError, match="Toll from 'South' to 'Town': -4 is negative"):
        replace(tolled, toll=[[1, 2], [3, -4], [5, 6]])
    with pytest.raises(InputError, match=r"toll has shape \(2,\)"):
        replace(tolled, toll=[1, 2])


def test_it_is_lined_up_by_label(tolled):
    table = pd.DataFrame(tolled.toll, tolled.agents, tolled.tasks).iloc[::-1, ::-1]
    assert replace(tolled, toll=table) == tolled


def test_it_follows_its_axes(tolled):
    assert subset(tolled, "tasks", [1]).toll.tolist() == [[2], [4], [6]]
    assert rearranged(tolled, "agents", [2, NEW], ["E", "N"]).toll.tolist() == [[5, 6], [0, 0]]


def test_it_enters_the_checksum_only_when_used(tolled, two_sites):
    assert tolled.checksum != two_sites.checksum and tolled != two_sites
    unused = replace(tolled, toll=0)
    assert unused.checksum == two_sites.checksum and unused == two_sites


def test_every_field_enters_the_checksum(tolled):
    changed = [
        replace(
            tolled, **{field.name: np.full_like(getattr(tolled, field.name), field.default != 1)}
        )
        for field in fields_of(tolled)
    ]
    assert len({instance.checksum for instance in [tolled, *changed]}) == len(changed) + 1
