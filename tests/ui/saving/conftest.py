import pytest

from ocsg.ui.server.saving.retention import Retention
from ocsg.ui.server.saving.saver import Saver
from ocsg.ui.server.store import Store


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def restart(folder):
    """Ends the last store, and gives a new one on the same folder. It saves only when told to."""
    stores = []

    def start(**limits):
        if stores:
            stores[-1].saver.close()
        stores.append(Store(saver=Saver(folder, Retention(**limits))))
        return stores[-1]

    yield start
    for store in stores:
        store.saver.close()
