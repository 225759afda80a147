"""The section on the rules that the plan keeps."""

from itertools import groupby

from ocsg.files.export.report.blocks import Section, TableBlock, notes
from ocsg.files.export.rule_groups import RuleGroup, rule_groups
from ocsg.files.problem_fields import FIELDS
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed

_MOST_ROWS_OF_A_KIND, _ROWS_OF_A_SAMPLE = 12, 3
_MOST_NAMES = 12
_WHERE_ALL_ARE = "The plan's workbook lists every rule."


def rules_section(instance: Instance) -> Section:
    rows, is_cut = [], False
    for kind, alike in groupby(rule_groups(instance), key=lambda group: group.kind):
        groups = list(alike)
        shown = groups if len(groups) <= _MOST_ROWS_OF_A_KIND else groups[:_ROWS_OF_A_SAMPLE]
        rows += [[group.words, _whom(group, instance)] for group in shown]
        if hidden := sum(len(group.names) for group in groups[len(shown) :]):
            rows.append([f"… and {hidden:,} more {FIELDS[kind].title}", ""])
        is_cut |= bool(hidden) or any(len(group.names) > _MOST_NAMES for group in shown)
    blocks = [TableBlock(["Rule", "Applies to"], rows, 2)] if rows else []
    return Section("Rules in force", [*blocks, *notes(_WHERE_ALL_ARE * is_cut)])


def _whom(group: RuleGroup, instance: Instance) -> str:
    of_tasks = group.kind in ("required", "max_members")
    kind, everyone = ("task", instance.tasks) if of_tasks else ("agent", instance.agents)
    if len(group.names) == len(everyone) > 1:
        return f"Every {kind}"
    return listed(group.names, _MOST_NAMES)
