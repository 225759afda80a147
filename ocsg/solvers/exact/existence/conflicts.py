"""Narrows rules that cannot all hold down to a set in which every rule is needed.

Groups of rules are dropped on trial. If the rest still allow no plan, the group stays out;
otherwise its halves are tried. So the set is a proved conflict at every moment, and the work can
be cut short.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from ocsg.model.instance import Instance
from ocsg.model.rules import Rule, rules_of, with_rules
from ocsg.model.steps import in_steps
from ocsg.solvers.bounds import task_limits
from ocsg.solvers.exact.existence.first_plan import UndecidedError, first_plan
from ocsg.solvers.exact.existence.witnesses import Place, also_needed
from ocsg.solvers.exact.existence.words import no_plan_error
from ocsg.solvers.exact.messages import FirstPlanJob, Progress

# The seconds for one trial, pass by pass. A hard trial is put off, since dropping other rules first
# often makes it easy.
_TRIAL_SECONDS = (0.25, 2.0, math.inf)
_NO_OVERLAP = Rule("max_tasks", 1)  # Stands for the setting `disjoint`: it names no agent.
# The order of dropping. Without the first two a trial needs no MILP, and the last are the easiest
# to explain.
_KINDS = ("max_tasks", "max_members", "total", "allowed", "pins", "required")


def plan_or_conflict(job: FirstPlanJob, tell: Callable[[Progress], None]) -> None:
    """Tell a valid plan, or ever smaller conflicts, or nothing if the problem is too large."""
    with suppress(UndecidedError):
        plan = first_plan(in_steps(job.instance), job.disjoint)
        if plan is None:
            _Conflict(job, tell).reduce()
        else:
            tell(Progress(math.inf, plan))


class _Conflict:
    def __init__(self, job: FirstPlanJob, tell: Callable[[Progress], None]) -> None:
        self._instance, self._tell = job.instance, tell
        self._rules = _relevant(rules_of(job.instance)) + [_NO_OVERLAP] * job.disjoint
        self._needed: set[Place] = set()  # Without any one of these, there is a plan.
        self._possible: set[frozenset[Rule]] = set()  # And without any one of these groups.
        self._seconds = _TRIAL_SECONDS[0]

    def reduce(self) -> None:
        self._report()
        # What counting or a flow can prove is narrowed down by them first, with no time for a MILP.
        passes = (0.0, *_TRIAL_SECONDS) if self._is_plain() else _TRIAL_SECONDS
        for self._seconds in passes:
            self._drop_in_bulk()
            for kind in _KINDS:
                self._drop_some([[rule] for rule in self._rules if rule.kind == kind])
        self._report()

    def _is_plain(self) -> bool:
        with suppress(UndecidedError):
            return first_plan(in_steps(self._instance), _NO_OVERLAP in self._rules, 0) is None
        return False

    def _drop_in_bulk(self) -> None:
        """Whole kinds of rules and whole tasks go first, which makes the conflict small and the
        later trials quick."""
        instance = self._instance
        hopeless = instance.must_serve & ~task_limits(in_steps(instance)).servable
        if hopeless.any():
            alone = instance.tasks[hopeless.argmax()]
            self._drop([rule for rule in self._rules if rule.task not in (alone, None)])
        for kinds in _KINDS[:2], *([kind] for kind in _KINDS[:-1]):
            self._drop([rule for rule in self._rules if rule.kind in kinds])
        by_task: dict[str | None, list[Rule]] = {}
        for rule in self._rules:
            by_task.setdefault(rule.task, []).append(rule)
        # It takes fewer large tasks than small ones to run out of something.
        smallest_first = [instance.tasks[j] for j in np.argsort(instance.demand.sum(axis=1))]
        self._drop_some([by_task[task] for task in smallest_first if task in by_task])

    def _drop_some(self, groups: Sequence[list[Rule]]) -> None:
        """Drop as many of the groups as the conflict can do without."""
        groups = [group for group in groups if self._needed.isdisjoint(map(_place, group))]
        if not self._drop([rule for group in groups for rule in group]) and len(groups) > 1:
            self._drop_some(groups[: len(groups) // 2])
            self._drop_some(groups[len(groups) // 2 :])

    def _drop(self, rules: list[Rule]) -> bool:
        """Drop these rules if the rest are proved to be in conflict still."""
        dropped = set(rules).intersection(self._rules)
        if not dropped:
            return True
        if dropped in self._possible or not self._needed.isdisjoint(map(_place, dropped)):
            return False
        rest = _relevant([rule for rule in self._rules if rule not in dropped])
        problem, plan = self._problem_of(rest), None
        if problem:
            try:
                plan = first_plan(in_steps(problem), _NO_OVERLAP in rest, self._seconds)
            except UndecidedError:
                return False
            if plan is None:
                self._rules = rest
                self._report()
                return True
        self._possible.add(frozenset(dropped))
        if len(dropped) == 1:
            (rule,) = dropped
            self._needed.add(_place(rule))
            if problem and plan is not None:
                self._needed.update(also_needed(problem, _NO_OVERLAP in rest, plan, rule))
        return False

    def _problem_of(self, rules: list[Rule]) -> Instance | None:
        """Just these rules, and the tasks that they require; None if they require none."""
        instance, names = self._instance, {rule.task for rule in rules}
        tasks = [j for j, name in enumerate(instance.tasks) if name in names]
        if not tasks:
            return None
        bare = Instance(
            capacity=instance.capacity,
            demand=instance.demand[tasks],
            reward=np.zeros(len(tasks)),
            agents=instance.agents,
            tasks=tuple(instance.tasks[j] for j in tasks),
        )
        return with_rules(bare, (rule for rule in rules if rule is not _NO_OVERLAP))

    def _report(self) -> None:
        rules = tuple(rule for rule in self._rules if rule is not _NO_OVERLAP)
        disjoint, reduced = (
            len(rules) < len(self._rules),
            self._needed.issuperset(map(_place, self._rules)),
        )
        error = no_plan_error(self._instance, rules, disjoint, reduced=reduced)
        self._tell(Progress(math.inf, no_plan=error))


def _place(rule: Rule) -> Place:
    return rule.kind, rule.agent, rule.task


def _relevant(rules: list[Rule]) -> list[Rule]:
    """Without the rules on tasks that may stay unserved."""
    duties = {rule.task for rule in rules if rule.kind in ("required", "pins")}
    return [rule for rule in rules if rule.task is None or rule.task in duties]
