import numpy as np
import pytest

from ocsg.solvers.compiled import kernel as kernels


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.setattr(kernels, "_cache_folder", lambda: str(tmp_path))


@kernels.kernel
def squares(count):
    if count < 0:
        raise ValueError("a negative count")
    made = np.empty(count, np.int64)
    for place in range(count):
        made[place] = place * place
    return made


def last_square(count):
    return squares(count)[-1]


def test_a_helper_allocates_and_raises_without_machine_code_of_its_own():
    for loaded in False, True:
        outer = kernels.kernel(last_square)
        assert outer(13) == 144
        assert bool(outer.stats.cache_hits) == loaded
        with pytest.raises(ValueError, match="a negative count"):
            outer(-1)
    assert not squares.signatures
    assert squares(3).tolist() == [0, 1, 4]
