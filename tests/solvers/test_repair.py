from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ocsg import Instance
from ocsg.solvers.de.fast_repair import repair, scratch_for
from ocsg.solvers.plans.problem import contributions_of, genes_of, problem_of
from tests.support import plain_de
from tests.support.brute_force import checked_value
from tests.support.compiled_draws import CompiledDraws


def repaired(instance, tensor, key=0):
    problem, genes = problem_of(instance), genes_of(np.array(tensor))
    repair(problem, genes, key, scratch_for(problem))
    return contributions_of(genes)


def one_task(capacity, demand, given, key=0):
    instance = Instance(capacity=capacity, demand=[demand], reward=[0])
    return repaired(instance, np.array(given)[:, None, :], key)[:, 0].tolist()


@st.composite
def cases(draw):
    agents, tasks, resources = (draw(st.integers(1, most)) for most in (12, 5, 3))
    amounts = st.integers(0, draw(st.sampled_from([1, 3, 40, 10**9])))

    def table(*shape):
        return draw(arrays(np.int64, shape, elements=amounts, fill=st.nothing()))

    capacity, demand = table(agents, resources), table(tasks, resources)
    tensor = draw(arrays(np.int64, (agents, tasks, resources), elements=amounts))
    instance = Instance(capacity=capacity, demand=demand, reward=[1] * tasks)
    return instance, tensor, draw(st.integers(0, 2**62))


@settings(max_examples=400)
@given(cases())
def test_any_tensor_repairs_to_the_valid_one_that_the_transcription_gives(case):
    instance, tensor, key = case
    result = repaired(instance, tensor, key)
    checked_value(instance, result)
    draws = CompiledDraws(instance.shape, keys=(0, 0, key))
    assert result.tolist() == plain_de.repair(plain_de.Problem(instance), tensor.tolist(), draws)
    if not instance.shortage.any():  # Theorem 2.
        assert (result.sum(axis=0) == instance.demand).all()
    assert (repaired(instance, result, key + 1) == result).all() or instance.shortage.any()


def test_equation_8_keeps_genes_that_fit_and_zeroes_what_is_not_demanded():
    assert one_task([[5, 5], [5, 5]], [7, 0], [[3, 2], [4, 1]]) == [[3, 0], [4, 0]]


def test_equation_8_caps_a_gene_at_the_remainder():
    instance = Instance(capacity=[[5], [9]], demand=[[4], [4]], reward=[0, 0])
    # The first task takes 4 of A1's 5. The second is capped at 1, and A2 brings the other 3.
    result = repaired(instance, [[[4], [4]], [[0], [0]]])[:, :, 0]
    assert result.tolist() in ([[4, 1], [0, 3]], [[1, 4], [3, 0]])


def test_equation_9_tops_up_from_members_largest_remainder_first():
    # 7 short. Members have 2, 5 and 3 left: 5 from A2, then 2 from A3. The rich outsider stays out.
    assert one_task([[3], [6], [4], [50]], [10], [[1], [1], [1], [0]]) == [[1], [6], [3], [0]]


def test_equation_9_counts_a_member_that_gives_only_another_resource():
    assert one_task([[1, 2], [9, 9]], [1, 2], [[1, 0], [0, 0]]) == [[1, 2], [0, 0]]


def test_equation_10_brings_in_outsiders_largest_remainder_first():
    # The member gives all its 2. Of the 8 still short, A3 gives 6 and A4 the last 2.
    assert one_task([[2], [3], [6], [5]], [10], [[1], [0], [0], [0]]) == [[2], [0], [6], [2]]


def test_equation_10_makes_the_outsider_a_member_for_the_next_resource():
    assert one_task([[5, 2], [1, 9]], [3, 2], [[0, 0], [0, 0]]) == [[3, 2], [0, 0]]


def test_equation_11_cuts_the_smallest_contribution_first():
    # 4 too many: all of A2's 1, then 3 of A3's 4.
    assert one_task([[9], [9], [9]], [7], [[6], [1], [4]]) == [[6], [0], [1]]


def test_equation_11_returns_what_it_cuts():
    instance = Instance(capacity=[[4], [3]], demand=[[4], [3]], reward=[0, 0])
    # Whichever task is first, the other is served only from what the cut gave back.
    for key in range(8):
        result = repaired(instance, [[[4], [3]], [[3], [3]]], key)
        assert result.sum(axis=0).tolist() == [[4], [3]]


@pytest.mark.parametrize("given", [[[0]] * 4, [[1]] * 4], ids=["largest", "smallest"])
def test_ties_fall_evenly(given):
    winners = Counter(one_task([[1]] * 4, [1], given, key).index([1]) for key in range(800))
    assert all(150 < winners[agent] < 250 for agent in range(4))


def test_every_task_order_is_as_likely():
    instance = Instance(capacity=[[30], [20], [10]], demand=[[10]] * 3, reward=[0] * 3)
    wishes = np.array([[[0]] * 3, [[0]] * 3, [[10]] * 3])
    first = Counter(repaired(instance, wishes, key)[2, :, 0].argmax() for key in range(600))
    assert all(150 < first[task] < 250 for task in range(3))


def test_with_too_little_supply_the_tensor_chooses_the_task():
    instance = Instance(capacity=[[5]], demand=[[4], [4]], reward=[1, 1])
    for key in range(20):
        assert repaired(instance, [[[1], [3]]], key).tolist() == [[[0], [4]]]
        assert repaired(instance, [[[3], [1]]], key).tolist() == [[[4], [0]]]
