from dataclasses import replace

import numpy as np

from ocsg import Instance
from ocsg.analysis.supply import impossibility, obstacle, shortfalls, supply_sentences
from tests.support.ruled import optimum_by_hand, ruled_instance


def test_a_shortage_is_explained(two_sites):
    assert "enough of every resource" in supply_sentences(two_sites)[0]
    short, beyond = supply_sentences(replace(two_sites, demand=[[7, 2], [3, 8]]))
    assert "Pumps by 3 (7 of 10)" in short
    assert beyond.endswith("Town.")


def test_decimals_that_add_up_are_no_shortage():
    assert shortfalls(Instance(capacity=[[0.3]], demand=[[0.1], [0.2]], reward=1)) == []


def test_totals_can_be_the_shortage(two_sites):
    (short,) = shortfalls(replace(two_sites, total=5))
    assert "the agents can give 14 of the 16 needed in all" in short


def test_with_rules_enough_supply_promises_nothing(two_sites):
    assert "serve all tasks" not in supply_sentences(replace(two_sites, max_tasks=1))[0]


def test_a_redraw_works_out_each_obstacle_once(two_sites, monkeypatch):
    asked = []
    monkeypatch.setattr("ocsg.analysis.supply.obstacle", lambda _, task: asked.append(task))
    instance = replace(two_sites, total=7.25)
    for words in impossibility, supply_sentences, shortfalls:
        words(instance)
    assert asked == [0, 1]


def test_what_is_called_impossible_is_so_by_brute_force():
    obstacles = verdicts = 0
    for seed in range(150):
        instance = ruled_instance(seed, most=(3, 2, 2))
        if impossibility(instance):
            verdicts += 1
            assert optimum_by_hand(instance) is None, seed
        for task, only_it in enumerate(np.eye(len(instance.tasks))):
            if obstacle(instance, task):
                obstacles += 1
                assert optimum_by_hand(replace(instance, required=only_it, pins=0)) is None, seed
    assert min(obstacles, verdicts) > 10
