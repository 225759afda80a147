from dataclasses import replace

import numpy as np

from ocsg import Solution, example, generate, solve, what_if
from ocsg.files.examples import EXAMPLES
from ocsg.model.saved_run import MOST_RUNS
from ocsg.solvers.run import Run
from ocsg.ui.server import store
from ocsg.ui.server.jobs import SMALL_JOB_BYTES
from ocsg.ui.server.store import Store
from ocsg.ui.server.workspace import MOST_RUN_BYTES, Workspace


def idle_plan(instance):
    return Solution(instance=instance, contributions=np.zeros(instance.shape))


def test_a_copy_goes_its_own_way(two_sites):
    teacher = Workspace("teacher", two_sites)
    teacher.add_run(idle_plan(two_sites))
    student = teacher.copy_for("student")
    student.add_run(idle_plan(two_sites))
    student.set_instance(generate(2, 2, 2))
    student.studies["comparison"] = None
    assert student.token != teacher.token
    assert (len(student.runs), len(teacher.runs)) == (2, 1)
    assert (teacher.instance, teacher.studies) == (two_sites, {})


def test_undo_brings_back_the_problem_and_its_plan(two_sites):
    workspace = Workspace("me", two_sites)
    first = workspace.add_run(idle_plan(two_sites))
    workspace.set_instance(two_sites)
    assert not workspace.can_undo
    workspace.set_instance(changed := replace(two_sites, reward=[1, 2]))
    workspace.add_run(idle_plan(changed))
    workspace.undo()
    assert (workspace.instance, workspace.selected_run) == (two_sites, first)


def test_it_warns_before_it_drops_a_run(two_sites):
    for instance in two_sites, generate(1000, 200, 10):
        workspace, warned = Workspace("me", instance), False
        while not workspace.runs or workspace.runs[0].number == 1:
            warned = workspace.nearly_full
            workspace.add_run(idle_plan(instance))
        assert warned
        assert len(workspace.runs) <= MOST_RUNS
        assert sum(run.solution.nbytes for run in workspace.runs) <= MOST_RUN_BYTES


def test_the_store_warns_and_then_drops_the_longest_unvisited(two_sites):
    kept = Store(most_workspaces=5)
    workspaces = [Workspace("me", two_sites) for _ in range(6)]
    for workspace in [*workspaces[:5], workspaces[0]]:
        kept.keep(workspace)
    assert kept.crowded
    kept.keep(workspaces[5])
    assert [kept.get(w.token) is w for w in workspaces] == [True, False, True, True, True, True]


def test_the_store_is_bounded_in_bytes_and_in_age(two_sites):
    kept = Store(most_bytes=int(1.5 * two_sites.nbytes))
    old, new = Workspace("me", two_sites), Workspace("me", replace(two_sites))
    kept.keep(old)
    kept.keep(old.copy_for("student"))
    assert kept.get(old.token) is old  # A copy costs nothing.
    kept.keep(new)
    assert (kept.get(old.token), kept.get(new.token)) == (None, new)
    new.seen -= store.EXPIRES_AFTER_HOURS * 3600 + 1
    assert kept.get(new.token) is None


def test_a_removed_run_s_number_is_not_used_again(two_sites):
    workspace = Workspace("me", two_sites)
    workspace.remove_runs([workspace.add_run(idle_plan(two_sites)).number])
    assert workspace.add_run(idle_plan(two_sites)).number == 2


def test_a_search_on_any_example_is_never_queued():
    assert max(Run(example(name), "search").memory for name in EXAMPLES) <= SMALL_JOB_BYTES


def test_naming_the_currency_relabels_the_results_and_can_be_undone(two_sites):
    workspace = Workspace("planner", two_sites)
    stale = workspace.add_run(idle_plan(replace(two_sites, reward=7)))
    plan = workspace.add_run(solve(two_sites, "exact")).solution
    workspace.studies["what_if_scenario"] = what_if(plan, without="East", iterations=50)
    workspace.set_instance(replace(two_sites, currency="€", units={"Crew": "days"}))
    assert workspace.runs[0] is stale and workspace.runs_on_problem() == [workspace.runs[1]]
    assert workspace.selected.instance.money(workspace.selected.value) == "€79"
    assert workspace.selected.proved_optimal
    assert workspace.studies["what_if_scenario"].after.instance.units == ("days", "")
    workspace.undo()
    assert workspace.selected.instance.currency == ""
