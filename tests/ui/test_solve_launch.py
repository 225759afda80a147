"""What a run on Solve leaves behind when it has no plan."""

import pytest

from ocsg import Instance, NoPlanError
from ocsg.solvers.run import Run
from ocsg.ui.server.jobs import Pool
from ocsg.ui.server.workspace import Workspace
from ocsg.ui.solve.launch import _lane
from ocsg.ui.solve.pacing import PacedRun

IMPOSSIBLE = Instance(capacity=[[1]], demand=[[2]], required=True)


def test_a_run_stopped_without_a_plan_says_so_and_is_not_listed():
    workspace = Workspace("owner", IMPOSSIBLE)
    lane = _lane(workspace, PacedRun(Run(IMPOSSIBLE), 8), None)
    next(lane)
    with pytest.raises(NoPlanError, match="was stopped before"):
        lane.close()
    assert workspace.runs == ()


def test_a_run_asks_for_its_cores_anew_at_each_slice(two_sites, monkeypatch):
    run = Run(two_sites, "search", time_limit=600)
    lane = _lane(Workspace("owner", two_sites), PacedRun(run, 0), None)
    next(lane)
    for spare in 4, 1:
        monkeypatch.setattr(Pool, "cores_to_spare", spare)
        next(lane)
        assert run.context.cores == spare
    lane.close()
