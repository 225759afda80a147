from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import get_args

import numpy as np
import pytest

from ocsg import Instance, generate
from ocsg.analysis.lesson.breeding import random_tensor
from ocsg.analysis.lesson.questions import predict
from ocsg.analysis.lesson.sentences import sentence
from ocsg.files.examples import load_example
from ocsg.solvers.de.fast_repair import repair, scratch_for
from ocsg.solvers.de.plain_repair import Kind, trace_repair
from ocsg.solvers.plans.problem import contributions_of, genes_of, problem_of
from tests.support.instances import tiny_instance


def cases():
    """Zeros, ties and shortage in the tiny ones; many agents and huge amounts in the rest."""
    instances = [tiny_instance(seed) for seed in range(400)]
    instances += [generate(9, 5, 3, (0.6, 1, 1.5)[seed % 3], seed) for seed in range(30)]
    instances += [generate(5, 3, 2, 1, seed, demand=(0, 10**8)) for seed in range(10)]
    for seed, instance in enumerate(instances):
        rng = np.random.default_rng(seed)
        tensor = rng.integers(0, instance.capacity.max() + 3, instance.shape)
        yield instance, tensor * (rng.random(instance.shape) < rng.random()), seed


@pytest.fixture(scope="module")
def traces():
    return [(*case, trace_repair(*case)) for case in cases()]


def test_replaying_the_moves_reaches_the_compiled_repairs_tensor(traces):
    for instance, tensor, key, moves in traces:
        replayed = tensor.copy()
        for move in moves:
            if move.kind == "skip":
                replayed[:, move.task] = 0
            elif move.change:
                replayed[move.cell] += move.change
            assert (replayed == move.tensor).all()
        problem, genes = problem_of(instance), genes_of(tensor)
        repair(problem, genes, key, scratch_for(problem))
        assert (replayed == contributions_of(genes)).all()


def test_the_cases_take_every_branch_and_meet_ties(traces):
    moves = [move for *_, trace in traces for move in trace]
    kinds = Counter(move.kind for move in moves)
    assert all(kinds[kind] > 20 for kind in get_args(Kind))
    assert {move.kind for move in moves if move.rivals} == {"top-up", "outsider", "trim"}


def test_remainders_and_members_follow_the_tensor(traces):
    for instance, _, _, moves in traces:
        joined = np.zeros(len(instance.tasks), bool)
        for move in moves:
            joined[move.task] |= move.kind == "join"
            assert (move.remainder == instance.capacity - move.tensor[:, joined].sum(axis=1)).all()
            assert move.remainder.min() >= 0
        assert (moves[-1].members == moves[-1].tensor.any(axis=2)).all()


def test_a_question_accepts_the_move_that_follows_and_rejects_only_others(traces):
    asked = Counter()
    for instance, _, _, moves in traces:
        for before, move in pairwise(moves):
            if not (question := predict(instance, before, move)):
                continue
            asked[move.kind] += 1
            if move.kind == "cap":
                expected = {str(move.tensor[move.cell])}
            elif move.kind == "leave":
                leavers = before.members[:, move.task] & ~moves[-1].members[:, move.task]
                expected = set(np.array(instance.agents)[leavers])
            else:
                expected = {instance.agents[agent] for agent in (move.agent, *move.rivals)}
            assert {answer.label for answer in question.answers if answer.right} == expected
    assert set(asked) == {"cap", "top-up", "outsider", "trim", "leave"}


def test_the_default_case_takes_every_branch_in_few_moves():
    tiny = load_example("tiny")
    kinds = [move.kind for move in trace_repair(tiny, *random_tensor(tiny, seed=1))]
    assert {"cap", "top-up", "outsider", "trim", "leave"} <= set(kinds)
    assert len(kinds) <= 25


@pytest.fixture
def dam():
    return Instance(
        agents=("North", "South", "East"),
        tasks=("Dam",),
        resources=("Crew", "Pumps"),
        capacity=[[5, 1], [2, 1], [4, 1]],
        demand=[[9, 0]],
        reward=[30],
    )


def told(instance, offers):
    moves = trace_repair(instance, np.array(offers)[:, None], key=0)
    return [sentence(instance, *pair) for pair in pairwise(moves)]


def test_sentences_of_a_shortfall_worked_by_hand(dam):
    assert told(dam, [[1, 1], [3, 0], [0, 0]])[:-1] == [
        "Dam is drawn next, by lot. It needs 9 Crew.",
        "Dam needs no Pumps, so North's offer of 1 is set to 0.",
        "South offers 3 Crew to Dam but has 2 left, so the offer is capped at 2.",
        "Whoever offers something joins Dam's coalition (●): North and South. "
        "What they give comes off what they have left.",
        "Dam is 6 Crew short; of its members North has the most left, 4, and so gives 4 more.",
        "Dam is 2 Crew short and no member has any left; of the outsiders East has the most, 4, "
        "and so joins and gives 2.",
    ]


def test_sentences_of_a_surplus_worked_by_hand(dam):
    *_, trim, leave, done = told(dam, [[5, 0], [2, 0], [4, 0]])
    assert (
        trim == "Dam gets 2 Crew more than it needs; South gives the least, 2, and so takes 2 back."
    )
    assert leave == "South now gives Dam nothing at all, and so leaves its coalition."
    assert done.endswith("It is worth 21.")


def test_the_sentence_for_a_task_that_cannot_be_covered(dam):
    assert told(replace(dam, demand=[[9, 4]]), [[1, 1]] * 3)[1] == (
        "Dam needs 4 Pumps, but all agents together have 3 left, "
        "so it is left out and gets nothing."
    )


def test_wrong_answers_are_told_their_own_mistake(dam):
    moves = trace_repair(dam, np.array([[[1, 0]], [[2, 0]], [[0, 0]]]), key=0)
    question = predict(dam, *next(pair for pair in pairwise(moves) if pair[1].kind == "top-up"))
    assert question.prompt == "Now Dam is 6 Crew short. Who gives next?"
    assert [answer.feedback for answer in question.answers] == [
        "No member has more Crew left than North's 4.",
        "South has no Crew left.",
        "East is not a member, and members are asked first.",
    ]
