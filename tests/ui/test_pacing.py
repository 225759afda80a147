import pytest

import ocsg
from ocsg.solvers import recorder
from ocsg.solvers.run import Run
from ocsg.ui.solve.pacing import PacedRun


def test_the_pace_changes_neither_the_result_nor_its_time():
    instance = ocsg.generate(12, 4, 2)
    paced, pauses, seconds = PacedRun(Run(instance), spread_over=600), 0, set()
    for wait in paced.slices():
        pauses += wait
        seconds.add(paced.run.history["seconds"][-1])
        assert paced.history["step"][-1] <= (pauses + paced.run.context.elapsed) / 600 * 501
    assert pauses + paced.run.context.elapsed == pytest.approx(600, abs=2)
    assert len(seconds) < 100  # The solver's clock stands still through thousands of pauses.
    assert not paced.solution().stopped
    assert (paced.solution().contributions == ocsg.solve(instance).contributions).all()


@pytest.mark.parametrize("most_frames", [250, 3])
@pytest.mark.parametrize("stop_at", [0, 40])
def test_a_stop_keeps_what_was_shown_and_repeats(monkeypatch, most_frames, stop_at):
    monkeypatch.setattr(recorder, "MOST_FRAMES", most_frames)
    instance = ocsg.generate(12, 4, 2)
    paced = PacedRun(Run(instance), spread_over=600)
    slices = paced.slices()
    while not len(paced.history) or paced.history["step"][-1] < stop_at:
        next(slices)
    slices.close()
    stopped = paced.solution()
    again = ocsg.solve(instance, **stopped.settings)
    assert stopped.stopped
    assert stopped.settings["generations"] <= paced.history["step"][-1] < 500
    assert (again.contributions == stopped.contributions).all()
    assert (again.evaluations, again.value) == (stopped.evaluations, stopped.history["best"][-1])


def test_another_solver_is_not_paced(two_sites):
    paced = PacedRun(Run(two_sites, "greedy"), spread_over=600)
    assert sum(paced.slices()) == 0
    assert (paced.progress, paced.solution().stopped) == (1, False)
