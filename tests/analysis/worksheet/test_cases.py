import hashlib
import json
from itertools import combinations

import pytest

from ocsg.analysis.worksheet.cases import CHANGES, case_of
from ocsg.analysis.worksheet.codes import code_from, read_code
from ocsg.model.errors import InputError
from tests.support import by_hand


def all_of(case):
    problem = case.instance
    arrays = problem.capacity, problem.demand, problem.reward, problem.unit_cost
    numbers = [
        array.astype(int).tolist() for array in (*arrays, problem.communication, case.tensor)
    ]
    return [case.code, problem.agents, problem.tasks, problem.resources, case.order, *numbers]


def test_a_printed_code_opens_the_same_case_for_ever():
    """Never update these figures: links on paper depend on them."""
    case = case_of("9FZQ3V")
    assert case.instance.capacity.tolist() == [[4, 8], [5, 9], [9, 6], [5, 4]]
    assert case.instance.demand.tolist() == [[7, 7], [4, 9], [5, 4]]
    assert case.order == (0, 2, 1)
    assert case.tensor.tolist() == [
        [[1, 6], [3, 7], [4, 0]],
        [[0, 0], [0, 0], [0, 0]],
        [[5, 2], [0, 6], [0, 2]],
        [[3, 0], [0, 0], [3, 0]],
    ]
    many = json.dumps([all_of(case_of(code_from(str(seed)))) for seed in range(40)])
    assert hashlib.sha256(many.encode()).hexdigest()[:16] == "a4e4cc7c9a16e828"


@pytest.mark.parametrize("seed", range(5))
def test_the_moves_are_those_made_by_hand(seed):
    case = case_of(code_from(str(seed)))
    holds, needs = case.instance.capacity.tolist(), case.instance.demand.tolist()
    plan, moves = by_hand.repair(holds, needs, case.tensor.tolist(), case.order)
    assert case.repaired.tolist() == plan
    changes = [move for move in case.moves if move.kind in CHANGES]
    assert [(move.kind, move.task, move.resource, move.agent, move.change) for move in changes] == [
        (*where, now - was) for *where, was, now in moves
    ]


def test_a_code_may_be_typed_in_small_letters():
    assert case_of(" 9fzq3v ").code == "9FZQ3V"


def test_a_slip_in_typing_never_opens_another_case():
    code = "9FZQ3V"
    slips = {"", code[:-1], code + "2", "<b>abc"}
    for place in range(len(code)):
        slips |= {code[:place] + chr(other) + code[place + 1 :] for other in range(48, 91)}
    for first, second in combinations(range(len(code)), 2):
        swapped = list(code)
        swapped[first], swapped[second] = code[second], code[first]
        slips.add("".join(swapped))
    for slip in slips - {code}:
        with pytest.raises(InputError, match="not the code of a case"):
            read_code(slip)
