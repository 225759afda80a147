import random
import re
from collections import Counter
from itertools import product

import numpy as np
import pytest

from ocsg import Instance
from ocsg.analysis.lesson.practice import Answer, Practice
from ocsg.model.validation import violations


def play_by_the_rules(holds, needs, plan, order):
    """Yields the kind of each move with every (agent, amount) allowed, and is sent the one chosen.
    It works on plain lists, and changes `plan`."""
    left, agents, resources = [row[:] for row in holds], range(len(holds)), range(len(holds[0]))

    def gap(j, k):
        return needs[j][k] - sum(plan[i][j][k] for i in agents)

    for j in order:
        possible = all(needs[j][k] <= sum(left[i][k] for i in agents) for k in resources)
        for k in resources:
            for i in agents:
                plan[i][j][k] *= possible and needs[j][k] > 0
            while over := {(i, left[i][k]) for i in agents if plan[i][j][k] > left[i][k]}:
                i, plan[i][j][k] = yield "cap", over
            for i in agents:
                left[i][k] -= plan[i][j][k]
        members = {i for i in agents if any(plan[i][j])}
        for k in resources:
            while possible and gap(j, k) > 0:
                able = [i for i in members if left[i][k]] or agents
                most = max(left[i][k] for i in able)
                allowed = {(i, min(most, gap(j, k))) for i in able if left[i][k] == most}
                i, amount = yield "give", allowed
                plan[i][j][k], left[i][k] = plan[i][j][k] + amount, left[i][k] - amount
                members.add(i)
        for k in resources:
            while gap(j, k) < 0:
                least = min(plan[i][j][k] for i in agents if plan[i][j][k])
                allowed = {(i, min(least, -gap(j, k))) for i in agents if plan[i][j][k] == least}
                i, amount = yield "trim", allowed
                plan[i][j][k], left[i][k] = plan[i][j][k] - amount, left[i][k] + amount
        while idle := {(i, 0) for i in members if not any(plan[i][j])}:
            i, _ = yield "leave", idle
            members.remove(i)


def test_exactly_the_moves_that_the_rules_allow_are_accepted_whichever_way_ties_go():
    ties, names = Counter(), ("Ann", "Bob", "Cy", "Di")
    for seed in range(80):
        rng, pick = np.random.default_rng(seed), random.Random(seed).choice
        holds, needs = rng.integers(0, 5, (4, 2)), rng.integers(0, 5, (3, 2))
        instance = Instance(
            capacity=holds,
            demand=needs,
            reward=[9] * 3,
            agents=names,
            tasks=tuple("XYZ"),
            resources=tuple("PQ"),
        )
        offers = rng.integers(0, 4, (4, 3, 2)) * (rng.random((4, 3, 1)) < 0.7)
        order, plan = rng.permutation(3).tolist(), offers.tolist()
        practice, chosen = Practice.begin(instance, offers, order), None
        rules = play_by_the_rules(holds.tolist(), needs.tolist(), plan, order)
        while not practice.finished:
            kind, allowed = rules.send(chosen)
            ties[kind] += len(allowed) > 1
            for agent, amount in product(range(4), range(6)):
                mistake = practice.mistake_in(Answer(agent, amount))
                assert (mistake is None) == ((agent, amount) in allowed)
                if mistake:
                    assert mistake.right_agent == (agent in dict(allowed))
                    assert not any(name in mistake.why for name in set(names) - {names[agent]})
                if mistake and mistake.right_agent:
                    assert set(re.findall(r"\d+", mistake.why)) <= {str(amount)}
            chosen = pick(sorted(allowed))
            practice = practice.after([Answer(*chosen)])
        with pytest.raises(StopIteration):
            rules.send(chosen)
        assert practice.moves[-1].tensor.tolist() == plan
        assert not violations(instance, practice.moves[-1].tensor)
    assert min(ties[kind] for kind in ("cap", "give", "trim", "leave")) >= 5


def dam(offers, needs):
    instance = Instance(
        agents=("North", "South", "East"),
        tasks=("Dam",),
        resources=("Crew",),
        capacity=[[5], [3], [9]],
        demand=[[needs]],
        reward=[30],
    )
    return Practice.begin(instance, np.reshape(offers, (3, 1, 1)), [0])


@pytest.mark.parametrize(
    ("offers", "needs", "answer", "why"),
    [
        ([1, 7, 0], 9, (0, 1), "North has enough Crew left for that offer"),
        ([1, 7, 0], 9, (2, 0), "East offers Dam no Crew"),
        ([1, 7, 0], 9, (1, 0), "0 cuts more than it must"),
        ([1, 7, 0], 9, (1, 4), "4 is more Crew than this agent has left"),
        ([1, 1, 0], 9, (2, 7), "East is not a member"),
        ([1, 1, 0], 9, (1, 2), "South has 2 left, but another member has more"),
        ([1, 1, 0], 9, (0, 3), "Dam is still short"),
        ([1, 1, 0], 9, (0, 7), "7 is more Crew than this agent has left"),
        ([1, 1, 0], 9, (0, 5), "not what it holds afterwards"),
        ([1, 1, 0], 3, (0, 4), "Dam would get more than it needs"),
        ([0, 3, 0], 9, (0, 5), "North has 5 left, but another outsider has more"),
        ([5, 3, 0], 6, (0, 2), "North gives 5, but a smaller contribution is cut first"),
        ([5, 3, 0], 6, (1, 3), "Dam would be short"),
        ([5, 3, 0], 4, (1, 4), "4 is more Crew than this agent gives Dam"),
        ([5, 3, 0], 4, (1, 1), "Dam still gets too much"),
    ],
)
def test_a_wrong_move_is_told_its_own_mistake(offers, needs, answer, why):
    assert why in dam(offers, needs).mistake_in(Answer(*answer)).why


def test_answers_count_only_up_to_the_first_wrong_one():
    right = [Answer(0, 4), Answer(1, 2), Answer(2, 1)]
    practice = dam([1, 1, 0], 9)
    assert practice.after([*right, Answer(0, 1)]).answers == tuple(right)
    for wrong in Answer(1, 1), Answer(3, 2):
        assert practice.after([right[0], wrong, *right[1:]]).answers == (right[0],)
