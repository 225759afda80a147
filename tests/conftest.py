import pytest
from hypothesis import HealthCheck, settings

from ocsg import Instance

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def away_from_the_user_s_data(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OCSG_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture
def two_sites():
    """Small enough to work by hand. The best plan is worth 79."""
    return Instance(
        name="Two sites",
        resources=("Crew", "Pumps"),
        agents=("North", "South", "East"),
        tasks=("Dam", "Town"),
        capacity=[[6, 1], [3, 4], [2, 2]],
        unit_cost=[[2, 5], [1, 1], [1, 1]],
        demand=[[7, 2], [3, 4]],
        reward=[60, 45],
        communication=[[0, 2, 5], [2, 0, 3], [5, 3, 0]],
    )
