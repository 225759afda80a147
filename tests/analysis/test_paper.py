import json
import math
from dataclasses import replace

import numpy as np
import pytest

import ocsg
from ocsg.analysis.paper import plan_reproduction, views
from ocsg.analysis.paper.claims import CLAIMS, Finding, findings_of
from ocsg.analysis.paper.design import SWEEPS, SweepPoint, instance_of
from ocsg.analysis.paper.published import published
from ocsg.analysis.paper.samples import MEASURES, table_number
from ocsg.analysis.study import Trial, run_study

FULL = plan_reproduction(list(SWEEPS))


@pytest.fixture(scope="module")
def as_published():
    """Thirty runs per cell with exactly the published mean and spread."""
    spaced = np.arange(30) - 14.5
    spaced /= spaced.std(ddof=1)
    trials = []
    for number in range(FULL.total):
        case, solver, seed = FULL.place_of(number)
        (value, deviation), (seconds, interval) = (
            published(table_number(case.sweep, measure), case, solver) for measure in MEASURES
        )
        value += (deviation or 0) * spaced[seed - 1]
        seconds += interval / 2.045 * math.sqrt(30) * spaced[seed - 1]
        trials.append(Trial(number, value, 0, seconds, seconds))
    return replace(FULL, trials=tuple(trials))


def test_the_design_is_the_papers():
    assert FULL.total == 22 * 2 * 3 * 30
    assert {case.shape for case in FULL.cases} == {
        *((n, 4, 2) for n in range(16, 31, 2)),
        *((10, m, 2) for m in range(6, 21, 2)),
        *((10, 4, r) for r in range(2, 13, 2)),
    }
    for case in FULL.cases:
        problem = instance_of(case, 1)
        spare = problem.capacity.sum(axis=0) - problem.demand.sum(axis=0)
        assert (spare == 0).all() if case.environment == "tight" else (spare > 0).all()


def test_what_is_not_swept_stays():
    def ends(sweep):
        return (
            instance_of(SweepPoint(sweep, SWEEPS[sweep].sizes[end], "ample"), 1) for end in (0, -1)
        )

    small, large = ends("agents")
    assert np.array_equal(small.demand, large.demand)
    assert small.capacity.mean() == pytest.approx(large.capacity.mean(), rel=0.01)
    small, large = ends("tasks")
    assert small.capacity.sum() == pytest.approx(large.capacity.sum(), rel=0.1)
    small, large = ends("resources")
    assert np.array_equal(small.reward, large.reward)


def test_published_figures_are_read_from_the_right_cell():
    assert published(1, SweepPoint("agents", 30, "tight"), "de") == (649, 36)
    assert published(4, SweepPoint("tasks", 18, "ample"), "continuous-swarm") == (3.134, 0.719)
    assert published(5, SweepPoint("resources", 10, "tight"), "virtual-coalition") == (0, None)


def test_the_papers_own_figures_bear_out_its_claims(as_published):
    outcomes = {f.claim.text: f.outcome for f in as_published.findings}
    # Its tables of times put these two too close together for the conclusion's wording.
    assert outcomes.pop("DE repairs faster than the virtual coalition.") == "unclear"
    assert set(outcomes.values()) == {"holds"}


def test_every_claim_can_fail(as_published):
    def failures(swap):
        """Of the published figures, once each name or size in `swap` stands for another."""
        swap |= {new: old for old, new in swap.items()}
        samples = {
            (case, solver, measure): as_published.samples[
                SweepPoint(
                    case.sweep,
                    swap.get((case.sweep, case.size), case)[1],
                    swap.get(case.environment, case.environment),
                ),
                swap.get(solver, solver),
                measure,
            ]
            for case, solver, measure in as_published.samples
        }
        return {f.claim for f in findings_of(samples) if f.outcome == "does not hold"}

    ends = {(name, s.sizes[0]): (name, s.sizes[-1]) for name, s in SWEEPS.items()}
    swaps = {"de": "virtual-coalition"}, {"de": "continuous-swarm"}, {"tight": "ample"}, ends
    assert set().union(*map(failures, swaps)) == set(CLAIMS)


def test_a_claim_about_all_sweeps_does_not_hold_on_one(as_published):
    def findings(sweep):
        return findings_of({k: v for k, v in as_published.samples.items() if k[0].sweep == sweep})

    by_sweep = [findings(sweep) for sweep in SWEEPS]
    for claim, *alone in zip(CLAIMS, *by_sweep, strict=True):
        assert claim.spans_sweeps == all(finding.votes for finding in alone)
        assert claim.spans_sweeps != any(finding.outcome == "holds" for finding in alone)
    assert findings("tasks")[0].evidence.endswith("; agents and resources were not varied")


def test_without_enough_runs_nothing_is_claimed(as_published):
    one_each = replace(FULL, trials=as_published.trials[: FULL.total // 30])
    for study in FULL, one_each, plan_reproduction(["tasks"]):
        assert {finding.outcome for finding in study.findings} == {"unclear"}
    assert views.ours_text(FULL.cells("tasks", "value")[0], "value") == "–"


@pytest.mark.parametrize(
    ("votes", "outcome"),
    [
        ((1, 1, 1, 0), "holds"),
        ((1, 1, 0, 0), "unclear"),
        ((1, 1, 1, 1, -1), "unclear"),
        ((1, 1, 1, -1), "does not hold"),
    ],
)
def test_the_rule(votes, outcome):
    assert Finding(CLAIMS[0], votes).outcome == outcome


def test_a_table_row_reads_as_in_the_paper(as_published):
    study = as_published
    values, times = (views.rows_of(study, "agents", measure)[16] for measure in MEASURES)
    expected = ["1026±27", "857±12", "966±26", "1265±4", "1253±5", "1193±11"]
    assert [views.ours_text(cell, "value") for cell in values] == expected
    assert [views.published_text(cell, "value") for cell in values] == expected
    assert [cell.clearly_best for cell in values] == [True, False, False] * 2
    assert views.ours_text(times[2], "repair_seconds") == "584.0±15.0"
    assert not any(cell.clearly_best for cell in views.rows_of(study, "resources", "value")[12])
    assert len(study.summary_table()) == 22 * 6 * 2


def test_each_row_repeats_its_run():
    study = run_study(replace(FULL, cases=(SweepPoint("tasks", 6, "ample"),), runs=2, seed=4))
    rows = study.run_table()
    assert [json.loads(text).get("plain") for text in rows["settings"][:3]] == [None, True, True]
    assert rows["seed"].tolist() == [1, 1, 1, 2, 2, 2]
    for row in rows.itertuples():
        size, costs = (row.agents, row.tasks, row.resources), (row.pair_cost_from, row.pair_cost_to)
        problem = ocsg.generate(*size, row.supply, row.problem_seed, communication=costs)
        assert (
            ocsg.solve(problem, row.solver, row.seed, **json.loads(row.settings)).value == row.value
        )
