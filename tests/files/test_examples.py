import pytest

import ocsg
from ocsg.model.rules import rules_of, without_rules
from tests.support.ruled import value_by_hand


@pytest.mark.parametrize(
    ("name", "optimum", "kinds"),
    [
        ("staffing", 90, ("required", "pins", "allowed", "total")),
        ("depots", -15005.8, ("allowed", "max_tasks")),
    ],
)
def test_the_rules_of_an_example_change_what_is_best(name, optimum, kinds):
    example = ocsg.example(name)
    best = ocsg.solve(example, "exact")
    assert best.proved_optimal
    assert value_by_hand(example, best.contributions) == pytest.approx(optimum)
    for kind in kinds:
        freer = without_rules(example, [rule for rule in rules_of(example) if rule.kind == kind])
        assert ocsg.solve(freer, "search", seed=1, iterations=20_000).value > optimum + 1
