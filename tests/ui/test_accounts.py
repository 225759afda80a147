from dataclasses import replace

from ocsg import Solution
from ocsg.ui.inspect.accounts import account_columns

PLAN = [[[4, 0], [1, 0]], [[3, 2], [0, 2]], [[0, 0], [2, 2]]]


def accounts(instance):
    return dict(account_columns(Solution(instance=instance, contributions=PLAN)))


def test_fixed_costs_have_a_row_and_a_required_loss_counts(two_sites):
    columns = accounts(replace(two_sites, reward=[60, 10], required=[0, 1], fixed_cost=[4, 0, 1]))
    assert columns["Task"] == ["In all", "Fixed costs", "Dam", "Town"]
    assert columns["Value"] == [32, -5, 45, -8]
    assert columns["State"][2:] == ["Served", "⚠ Required, loss"]
    assert columns["Coalition"][1] == "North and East"


def test_least_cost_accounts_have_no_rewards_and_no_minus(two_sites):
    columns = accounts(replace(two_sites, reward=0, required=True, joining_cost=1))
    assert list(columns)[2:-1] == [
        "Resource cost",
        "Joining cost",
        "Communication cost",
        "Total cost",
    ]
    assert columns["Total cost"] == [38, 17, 21]


def test_a_problem_with_rules_and_no_communication_has_no_column_for_it(two_sites):
    silent = replace(two_sites, communication=0)
    assert "− Communication cost" in accounts(silent)
    assert "− Communication cost" not in accounts(replace(silent, max_tasks=2))


def test_a_task_with_only_a_pin_is_not_called_required(two_sites):
    pins = [{"agent": "North", "task": "Dam", "at_least": [1, 0]}]
    assert accounts(replace(two_sites, pins=pins))["State"][1:] == ["Pinned", "Served"]
