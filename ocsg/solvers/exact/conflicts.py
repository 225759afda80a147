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
from ocsg.solvers.exact.conflict_words import no_plan_error
from ocsg.solvers.exact.first_plan import UndecidedError, first_plan
from ocsg.solvers.exact.messages import FirstPlanJob, Progress

# The seconds for one trial, pass by pass. A hard trial is put off, since dropping other rules first
# often makes it easy.
_TRIAL_SECONDS = (1.0, 5.0, math.inf)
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
        self._needed: set[Rule] = set()  # Without any one of these, there is a plan.
        self._seconds = _TRIAL_SECONDS[0]

    def reduce(self) -> None:
        self._report()
        self._drop_tasks()
        for self._seconds in _TRIAL_SECONDS:
            for kind in _KINDS:
                untested = [r for r in self._rules if r.kind == kind and r not in self._needed]
                self._drop_some([[rule] for rule in untested])
        self._report()

    def _drop_tasks(self) -> None:
        """Whole tasks go first, which makes the conflict small and the later trials quick."""
        instance = self._instance
        hopeless = instance.must_serve & ~task_limits(in_steps(instance)).servable
        if hopeless.any():
            alone = instance.tasks[hopeless.argmax()]
            self._drop([rule for rule in self._rules if rule.task not in (alone, None)])
        else:
            self._drop([rule for rule in self._rules if rule.kind in _KINDS[:2]])
        by_task: dict[str | None, list[Rule]] = {}
        for rule in self._rules:
            by_task.setdefault(rule.task, []).append(rule)
        # It takes fewer large tasks than small ones to run out of something.
        smallest_first = [instance.tasks[j] for j in np.argsort(instance.demand.sum(axis=1))]
        self._drop_some([by_task[task] for task in smallest_first if task in by_task])

    def _drop_some(self, groups: Sequence[list[Rule]]) -> None:
        """Drop as many of the groups as the conflict can do without."""
        if not self._drop([rule for group in groups for rule in group]) and len(groups) > 1:
            self._drop_some(groups[: len(groups) // 2])
            self._drop_some(groups[len(groups) // 2 :])

    def _drop(self, rules: list[Rule]) -> bool:
        """Drop these rules if the rest are proved to be in conflict still."""
        dropped = set(rules).intersection(self._rules)
        if not dropped:
            return True
        rest = _relevant([rule for rule in self._rules if rule not in dropped])
        try:
            possible = self._allow_a_plan(rest)
        except UndecidedError:
            return False
        if not possible:
            self._rules = rest
            self._report()
        elif len(dropped) == 1:
            self._needed |= dropped
        return not possible

    def _allow_a_plan(self, rules: list[Rule]) -> bool:
        instance, names = self._instance, {rule.task for rule in rules}
        tasks = [j for j, name in enumerate(instance.tasks) if name in names]
        if not tasks:
            return True
        bare = Instance(
            capacity=instance.capacity,
            demand=instance.demand[tasks],
            reward=np.zeros(len(tasks)),
            agents=instance.agents,
            tasks=tuple(instance.tasks[j] for j in tasks),
        )
        ruled = with_rules(bare, (rule for rule in rules if rule is not _NO_OVERLAP))
        return first_plan(in_steps(ruled), _NO_OVERLAP in rules, self._seconds) is not None

    def _report(self) -> None:
        rules = tuple(rule for rule in self._rules if rule is not _NO_OVERLAP)
        disjoint, reduced = len(rules) < len(self._rules), self._needed.issuperset(self._rules)
        error = no_plan_error(self._instance, rules, disjoint, reduced=reduced)
        self._tell(Progress(math.inf, no_plan=error))


def _relevant(rules: list[Rule]) -> list[Rule]:
    """Without the rules on tasks that may stay unserved."""
    duties = {rule.task for rule in rules if rule.kind in ("required", "pins")}
    return [rule for rule in rules if rule.task is None or rule.task in duties]
