import signal

import pytest

import ocsg
from ocsg.solvers.recorder import Recorder


@pytest.fixture
def ctrl_c_in_slice(monkeypatch):
    """Sends the real signal from inside the given slice, before its rows are recorded."""
    add_rows, usual = Recorder.add_rows, signal.signal(signal.SIGINT, signal.default_int_handler)

    def press(number):
        slices = iter(range(1, 10**9))

        def interrupted(recorder, rows):
            if next(slices) == number:
                signal.raise_signal(signal.SIGINT)
            add_rows(recorder, rows)

        monkeypatch.setattr(Recorder, "add_rows", interrupted)

    yield press
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler


@pytest.mark.parametrize(("solver", "settings"), [("de", {"generations": 10**9}), ("search", {})])
def test_solve_is_interrupted_and_its_plan_is_kept(ctrl_c_in_slice, solver, settings):
    problem = ocsg.example("relief")
    ctrl_c_in_slice(1)
    with pytest.raises(KeyboardInterrupt) as caught:
        ocsg.solve(problem, solver, time_limit=600, **settings)
    plan = ocsg.last_interrupted()
    assert (plan.solver, plan.stopped) == (solver, True) and plan.value > 0
    assert "ocsg.last_interrupted()" in caught.value.__notes__[0]


def test_a_ranking_keeps_the_cases_answered(ctrl_c_in_slice):
    problem = ocsg.generate(12, 4, 2)
    ctrl_c_in_slice(6)
    with pytest.raises(KeyboardInterrupt):
        ocsg.rank_agents(problem, iterations=1)
    ranking = ocsg.last_interrupted()
    assert not ranking.finished and 0 < len(ranking.ranks) < 12


def test_a_question_with_no_answer_yet_keeps_the_base_plan(ctrl_c_in_slice):
    ctrl_c_in_slice(1)
    with pytest.raises(KeyboardInterrupt):
        ocsg.overlap_worth(ocsg.example("relief"), iterations=10**12)
    assert ocsg.last_interrupted().value > 0
