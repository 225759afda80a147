"""A problem's rules as the rows of a ranking: one by one, or in groups where there are many."""

from collections import defaultdict
from collections.abc import Sequence

from ocsg.model.instance import Instance
from ocsg.model.phrases import counted
from ocsg.model.rules import RULE_KINDS, Rule, rules_of

MOST_ROWS = 40  # Each takes a search, and a place in a table.

Group = tuple[Rule, ...]

_NOUNS = {
    "required": "required task",
    "pins": "pin",
    "allowed": "forbidden pair",
    "max_members": "member limit",
    "max_tasks": "task limit",
    "total": "total",
}


def rule_groups(instance: Instance, about: str | None = None) -> list[Group]:
    """Until MOST_ROWS are enough, the kind of rule with the most rows is grouped further.

    With `about`, only the rules that name this agent or task, and each on its own.
    """
    rules = rules_of(instance)
    if about is not None:
        return [(rule,) for rule in rules if about in (rule.agent, rule.task)]
    rows: dict[str, list[Group]] = {
        kind: [(rule,) for rule in rules if rule.kind == kind] for kind in RULE_KINDS
    }
    while sum(map(len, rows.values())) > MOST_ROWS:
        kind = max(rows, key=lambda kind: len(rows[kind]))
        rows[kind] = _coarser(rows[kind])
    return [group for groups in rows.values() for group in groups]


def group_in_words(group: Group, instance: Instance) -> str:
    """'North may not serve Dam', 'The 3 forbidden pairs of Dam' or 'All 45 forbidden pairs'."""
    first = group[0]
    if len(group) == 1:
        return first.in_words(instance)
    rules = counted(len(group), _NOUNS[first.kind])
    for side in "task", "agent":
        if (name := getattr(first, side)) and all(getattr(rule, side) == name for rule in group):
            return f"The {rules} of {name}"
    return f"All {rules}"


def _coarser(groups: list[Group]) -> list[Group]:
    """Rules on pairs go by task or by agent, whichever makes fewer groups. Then all make one."""
    rules = [rule for group in groups for rule in group]
    by_side = min(_grouped(rules, "task"), _grouped(rules, "agent"), key=len)
    return by_side if len(by_side) < len(groups) else [tuple(rules)]


def _grouped(rules: Sequence[Rule], side: str) -> list[Group]:
    groups = defaultdict(list)
    for rule in rules:
        groups[getattr(rule, side)].append(rule)
    return [tuple(group) for group in groups.values()]
