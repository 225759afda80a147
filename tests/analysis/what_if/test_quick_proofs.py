"""Proofs that a question tries unasked."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import ocsg
from ocsg.analysis.what_if import quick_proofs
from ocsg.analysis.what_if.case import Case
from ocsg.analysis.what_if.questions import RankingInquiry
from ocsg.solvers.exact.processes import MOST_IDLE
from tests.support.brute_force import optimum


@pytest.fixture(autouse=True)
def no_failure_remembered(monkeypatch):
    monkeypatch.setattr(quick_proofs, "_failed_at", {})


@pytest.fixture
def tries(monkeypatch):
    """The cases that were given to a prover, which proves nothing."""
    tried = []
    monkeypatch.setattr(Case, "prove_quickly", lambda case, *_: tried.append(case) or ())
    return tried


def test_a_small_ranking_is_proved_unasked_and_matches_brute_force(two_sites):
    ranking = ocsg.rank_agents(two_sites)

    assert ranking.before.proved_optimal
    for rank in ranking.ranks:
        capacity = two_sites.capacity.copy()
        capacity[two_sites.agents.index(rank.name)] = 0
        assert rank.difference.proved
        assert rank.difference.amount == optimum(replace(two_sites, capacity=capacity)) - 79


@pytest.mark.parametrize("settings", [{"prove": 0}, {"iterations": 2_000}])
def test_whoever_sets_the_effort_gets_only_that(two_sites, tries, settings):
    assert ocsg.rank_agents(two_sites, **settings).effort.prove == 0
    assert not tries


def test_the_stage_says_which_case_is_being_worked_on(two_sites):
    inquiry = RankingInquiry(two_sites, "agents")
    first, *later = dict.fromkeys([inquiry.stage, *(inquiry.stage for _ in inquiry.slices())])
    assert first == "Searching and proving: the problem as it stands"
    assert later[:3] == [f"Searching and proving: case {n} of 3" for n in (1, 2, 3)]


def test_a_large_problem_is_not_tried():
    assert RankingInquiry(ocsg.generate(30, 7, 2), "resources").solvers == ["search"]
    assert RankingInquiry(ocsg.generate(30, 6, 2), "resources").solvers == ["search", "exact"]


def test_a_base_that_resists_is_tried_once_and_the_search_still_answers(two_sites, tries):
    for _ in range(2):
        ranking = ocsg.rank_agents(two_sites)
        assert (ranking.before.value, ranking.before.proved_optimal) == (79, False)
    assert len(tries) == 1


def test_questions_asked_at_once_share_a_few_provers(two_sites, monkeypatch):
    at_work, counts, usual = [], [], Case.prove_quickly

    def counted(case, *arguments):
        at_work.append(case)
        counts.append(len(at_work))
        yield from usual(case, *arguments)
        at_work.remove(case)

    monkeypatch.setattr(Case, "prove_quickly", counted)
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(ocsg.overlap_worth, [two_sites] * 6))

    assert 1 <= max(counts) <= MOST_IDLE
    expected = optimum(two_sites, disjoint=True) - 79
    assert {(a.difference.amount, a.difference.proved) for a in answers} == {(expected, True)}
