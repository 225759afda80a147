"""The rules in force, in a few words however many there are."""

import numpy as np

from ocsg.model.aim import LEAST_COST, aim_of
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed
from ocsg.model.quantities import resource_headings
from ocsg.model.rules import RULE_KINDS, rules_of

_MOST_SPELT_OUT = 3


def problem_sentence(instance: Instance) -> str:
    agents, tasks = counted(len(instance.agents), "agent"), counted(len(instance.tasks), "task")
    aim = "at the least total cost" if aim_of(instance) is LEAST_COST else "to earn the most"
    words = f"Share out {listed(resource_headings(instance))} from {agents} among {tasks}, {aim}."
    return f"{words} Money is in {instance.currency}." if instance.currency else words


def rule_count(instance: Instance) -> int:
    return sum(count for count, _ in _counts(instance))


def rules_in_brief(instance: Instance) -> list[str]:
    """A few rules one by one, or else how many there are of each kind."""
    if not any(map(instance.uses, RULE_KINDS)):
        return []
    if rule_count(instance) <= _MOST_SPELT_OUT:
        return [rule.in_words(instance) for rule in rules_of(instance)]
    return [words for count, words in _counts(instance) if count]


def rules_sentence(instance: Instance) -> str:
    """Empty for a problem without rules."""
    brief = rules_in_brief(instance)
    return f"Rules in force: {'; '.join(brief)}." if brief else ""


def costs_sentence(instance: Instance) -> str:
    """The costs that the paper's model lacks; empty if there are none."""
    titles = [
        field.title
        for field in instance.fields_in_use
        if field.since > 1 and field.name not in RULE_KINDS
    ]
    return f"There are {listed(titles)}." if titles else ""


def _counts(instance: Instance) -> list[tuple[int, str]]:
    kinds = (
        (instance.required, "", "required task"),
        (instance.pins.any(axis=2), "", "pin"),
        (~instance.allowed, "", "forbidden pair"),
        (np.isfinite(instance.max_members), "a limit on members for ", "task"),
        (np.isfinite(instance.max_tasks), "a limit on tasks for ", "agent"),
        (np.isfinite(instance.total), "a total for ", "agent"),
    )
    return [
        (int(ruled.sum()), opening + counted(int(ruled.sum()), noun))
        for ruled, opening, noun in kinds
    ]
