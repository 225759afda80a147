"""The common kinds of conflict, each shown by a count that a reader can check.

The figures are those of the user's problem, under all its rules of the kinds in conflict. So "those
allowed there hold 11" matches its tables, even if the conflict can do without some forbidden pair.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations

import numpy as np
from numpy.typing import ArrayLike

from ocsg.model.amounts import rounded
from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import amount, counted, listed
from ocsg.model.rules import Rule

NO_OVERLAP = "no agent may be in more than one coalition"
_MOST_COMBINED_RESOURCES = 8  # With more, resources are tried singly and all together.


def reason_in_figures(instance: Instance, rules: tuple[Rule, ...], disjoint: bool) -> str | None:
    """A sentence without its full stop; None if the conflict is of no common kind."""
    counts = _Counts(instance, rules, disjoint)
    reasons = chain(counts.pins(), counts.places(), counts.shortages(), counts.small_teams())
    return next(reasons, None)


class _Counts:
    """Each public method yields the reasons of one kind that hold."""

    def __init__(self, instance: Instance, rules: tuple[Rule, ...], disjoint: bool) -> None:
        self._instance, self._rules, self._disjoint = instance, rules, disjoint
        self._kinds = {rule.kind for rule in rules} | ({"max_tasks"} if disjoint else set())
        self._pins = [rule for rule in rules if rule.kind == "pins"]
        self._tasks = sorted({instance.tasks.index(rule.task) for rule in rules if rule.task})
        self._allowed: Flags = instance.allowed | ("allowed" not in self._kinds)
        self._total: Floats = np.where("total" in self._kinds, instance.total, np.inf)
        own_limits = any(rule.kind == "max_tasks" for rule in rules)
        max_tasks = np.where(own_limits, instance.max_tasks, np.inf)
        self._max_tasks: Floats = np.minimum(max_tasks, 1 if disjoint else np.inf)
        limits = ["their totals"] * ("total" in self._kinds) + [
            "their limits on tasks"
        ] * own_limits
        clauses = [f" within {listed(limits)}"] * bool(limits) + [" without overlap"] * disjoint
        self._within = " and".join(clauses)  # As in 'can give 11 within their totals'.

    def pins(self) -> Iterator[str]:
        """Pins that clash with each other, or with one limit."""
        others = [rule for rule in self._rules if rule.kind != "pins"]
        if not self._pins or len(others) + self._disjoint > 1:
            return
        agents = list(dict.fromkeys(str(pin.agent) for pin in self._pins))
        tasks = list(dict.fromkeys(str(pin.task) for pin in self._pins))
        pinned = f"{listed(agents)} {'is' if len(agents) == 1 else 'are'} pinned to"
        if not others and not self._disjoint:
            yield from self._excessive_pins(agents, tasks, pinned)
            return
        limit = others[0] if others else Rule("max_tasks", 1, agents[0])
        clause = limit.in_words(self._instance) if others else NO_OVERLAP
        least = _sum([pin.value for pin in self._pins])
        own_agent, own_task = agents == [limit.agent], tasks == [limit.task]
        if limit.kind == "total" and own_agent and least > limit.value:
            yield (
                f"{pinned} give {amount(least)} to {listed(tasks)}, but may give only "
                f"{amount(limit.value)} in total"
            )
        elif (
            (limit.kind == "allowed" and own_agent and own_task)
            or (limit.kind == "max_tasks" and own_agent and len(tasks) > limit.value)
            or (limit.kind == "max_members" and own_task and len(agents) > limit.value)
        ):
            yield f"{pinned} {listed(tasks)}, but {clause}"

    def _excessive_pins(self, agents: list[str], tasks: list[str], pinned: str) -> Iterator[str]:
        instance = self._instance
        held = instance.capacity[instance.agents.index(agents[0])]
        needed = instance.demand[instance.tasks.index(tasks[0])]
        for k, least in enumerate(rounded(np.sum([pin.value for pin in self._pins], axis=0))):
            gift = f"{pinned} give {amount(least)} {instance.resources[k]} to {listed(tasks)}"
            if len(agents) == 1 and least > held[k]:
                yield f"{gift}, but holds only {amount(held[k])}"
            if len(tasks) == 1 and least > needed[k]:
                yield f"{gift}, which needs only {amount(needed[k])}"

    def shortages(self) -> Iterator[str]:
        """Tasks need more than their agents can give, perhaps because of pins on other tasks."""
        if "max_members" in self._kinds:
            return
        instance = self._instance
        pinned = {pin.task for pin in self._pins}
        unpinned = [j for j in self._tasks if instance.tasks[j] not in pinned]
        for tasks in [self._tasks, unpinned] if pinned and unpinned else [self._tasks]:
            agents = self._allowed[:, tasks].any(axis=1)
            elsewhere = [j for j in self._tasks if j not in tasks]
            away = instance.pins[:, elsewhere].sum(axis=1)
            for resources in self._resource_sets(tasks):
                held = self._within_limits_on_tasks(instance.capacity - away, tasks)
                held = held[:, resources].sum(axis=1)
                supply = _sum(np.minimum(held, self._total - away.sum(axis=1))[agents])
                if 0 <= supply < self._need(tasks, resources):
                    names = listed([instance.tasks[j] for j in elsewhere])
                    besides = f" besides what is pinned to {names}" if elsewhere else ""
                    holders = "those allowed there" if "allowed" in self._kinds else "all agents"
                    yield (
                        f"{self._demand_in_words(tasks, resources)}; {holders} "
                        f"{self._supply_in_words(supply)}{besides}"
                    )

    def _within_limits_on_tasks(self, held: Floats, tasks: list[int]) -> Floats:
        """Agents x resources: no more than the largest tasks that each may join would take."""
        if "max_tasks" not in self._kinds:
            return held
        wanted = np.sort(self._instance.demand[tasks] * self._allowed[:, tasks, None], axis=1)
        joined = np.arange(len(tasks))[::-1] < self._max_tasks[:, None]
        return np.minimum(held, (wanted * joined[..., None]).sum(axis=1))

    def small_teams(self) -> Iterator[str]:
        """One task needs more than its largest possible team can give."""
        if len(self._tasks) > 1 or "max_members" not in self._kinds or "max_tasks" in self._kinds:
            return
        instance, (task,) = self._instance, self._tasks
        size = int(instance.max_members[task])
        pinned = [instance.agents.index(str(pin.agent)) for pin in self._pins]
        if len(pinned) > size:
            return
        for resources in self._resource_sets(self._tasks):
            gifts = self._gifts(task, resources)
            others = np.sort(np.delete(gifts, pinned))[::-1][: size - len(pinned)]
            supply = _sum([*gifts[pinned], *others])
            if supply < self._need(self._tasks, resources):
                team = "such a team" + " of those allowed there" * ("allowed" in self._kinds)
                if pinned:
                    team += f", with {listed([instance.agents[i] for i in pinned])} pinned to it,"
                within = " within the agents' totals" * ("total" in self._kinds)
                yield (
                    f"{self._demand_in_words(self._tasks, resources)}, but may have only "
                    f"{counted(size, 'member')}; {team} can give at most {amount(supply)}{within}"
                )

    def places(self) -> Iterator[str]:
        """The tasks need more members than the agents' limits on tasks allow."""
        if "max_tasks" not in self._kinds or self._pins or "max_members" in self._kinds:
            return
        instance, tasks = self._instance, self._tasks
        everything = list(range(len(instance.resources)))
        for resources in [*([k] for k in everything), everything]:
            fewest = [self._fewest_members(task, resources) for task in tasks]
            if max(fewest) > len(instance.agents):  # Not even all of them would do.
                return
            wanted = sum(fewest)
            useful = sum(self._gifts(task, resources) > 0 for task in tasks)
            places = int(np.minimum(self._max_tasks, useful).sum())
            if 0 < places < wanted and instance.demand[tasks][:, resources].any(axis=1).all():
                names = [instance.resources[k] for k in resources]
                having = f" with {names[0]}" if len(names) < len(everything) else ""
                holders = "those allowed there" if "allowed" in self._kinds else "the agents"
                yield (
                    f"{self._duty_in_words(tasks)} at least {counted(wanted, 'member')}{having}"
                    f"{' in all' * (len(tasks) > 1)}; {holders} can fill only "
                    f"{counted(places, 'place')}{self._within}"
                )

    def _fewest_members(self, task: int, resources: list[int]) -> int:
        fewest = 0
        for some in [*([k] for k in resources), resources]:
            largest_first = rounded(np.sort(self._gifts(task, some))[::-1].cumsum())
            need = self._need([task], some)
            fewest = max(fewest, int((largest_first < need).sum()) + (need > 0))
        return fewest

    def _gifts(self, task: int, resources: list[int]) -> Floats:
        """Per agent: the most that it could give the task of these resources together."""
        usable = np.minimum(self._instance.capacity, self._instance.demand[task])[:, resources]
        return np.minimum(usable.sum(axis=1), self._total) * self._allowed[:, task]

    def _resource_sets(self, tasks: list[int]) -> Iterator[list[int]]:
        """The needed resources one by one, and then in ever larger sets."""
        needed: Ints = np.flatnonzero(self._instance.demand[tasks].any(axis=0))
        few = len(needed) <= _MOST_COMBINED_RESOURCES
        for size in range(1, len(needed) + 1) if few else (1, len(needed)):
            yield from map(list, combinations(needed.tolist(), size))

    def _need(self, tasks: list[int], resources: list[int]) -> float:
        return _sum(self._instance.demand[tasks][:, resources])

    def _duty_in_words(self, tasks: Sequence[int]) -> str:
        """As in 'Dam and Town are both required and need'."""
        names = [self._instance.tasks[j] for j in tasks]
        by_pin = [name for name in names if Rule("required", True, task=name) not in self._rules]
        why = ""
        if by_pin:
            pins = "a pin" if len(by_pin) == 1 else "pins"
            why = f" ({'' if by_pin == names else f'{listed(by_pin)} '}by {pins})"
        if len(names) == 1:
            return f"{names[0]} is required{why} and needs"
        return f"{listed(names)} are {'both' if len(names) == 2 else 'all'} required{why} and need"

    def _demand_in_words(self, tasks: list[int], resources: list[int]) -> str:
        names = [self._instance.resources[k] for k in resources]
        what = names[0] if len(names) == 1 else f"of {listed(names)} together"
        return f"{self._duty_in_words(tasks)} {amount(self._need(tasks, resources))} {what}"

    def _supply_in_words(self, supply: float) -> str:
        if self._within:
            return f"can give {amount(supply)}{self._within}"
        return f"{'' if 'allowed' in self._kinds else 'together '}hold {amount(supply)}"


def _sum(amounts: ArrayLike) -> float:
    return float(rounded(np.sum(amounts)))
