from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.optimize import linprog

from ocsg import InputError
from ocsg.cli.starter import command
from ocsg.files.export.starters import STARTERS, starter_workbook
from tests.support.files import opened

OPTIMA = {
    # The update, the web shop and the dashboard earn 38,000, and their 65 days cost 27,100.
    "staffing": 38_000 - 27_100,
    # Harbour to Riverside and Old town, and Rail yard, opened for 100, to the other two.
    "shipping": -(20 * 8 + 30 * 10 + 30 * 9 + 20 * 17 + 100),
    # Fire safety, Solar roof, New warehouse and Online ordering.
    "portfolio": 10_000 + 95_000 + 240_000 + 150_000,
}


def best_value(problem):
    """Tries every choice of tasks and of agents; the amounts are then a linear program."""
    cells = np.eye(np.prod(problem.shape)).reshape(*problem.shape, -1)
    limits = np.vstack([*cells.sum(axis=1), cells.sum(axis=(1, 2))])
    most = np.append(problem.capacity, np.minimum(problem.total, problem.capacity.sum(axis=1)))
    prices = (problem.unit_cost[:, None] + problem.delivery_cost).ravel()
    values = []
    for served in product(*({1, int(required)} for required in problem.required)):
        needs = (problem.demand.T * served).T.ravel()
        for used in product(*({1, int(not cost)} for cost in problem.fixed_cost)):
            is_open = (problem.allowed.T * used).T.repeat(problem.shape[2])
            bounds = [(0, None if may_give else 0) for may_give in is_open]
            plan = linprog(prices, limits, most, np.vstack(cells.sum(axis=0)), needs, bounds)
            if plan.success:
                values.append(problem.reward @ served - problem.fixed_cost @ used - plan.fun)
    return max(values)


@pytest.mark.parametrize("name", STARTERS)
def test_a_starter_opens_without_a_warning_as_the_problem_it_describes(name):
    reading = opened(starter_workbook(name))
    assert (reading.warnings, reading.instance.reading_notes) == ((), ())
    assert best_value(reading.instance) == pytest.approx(OPTIMA[name])


def test_the_command_does_not_overwrite_a_starter_that_may_be_filled_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert CliRunner().invoke(command, ["shipping"]).exit_code == 0
    assert opened((tmp_path / "shipping.xlsx").read_bytes()).instance.name == "Shipping plan"
    (tmp_path / "shipping.xlsx").write_text("mine")
    assert isinstance(CliRunner().invoke(command, ["shipping"]).exception, InputError)
    assert (tmp_path / "shipping.xlsx").read_text() == "mine"
