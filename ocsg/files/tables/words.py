"""The headings and row names that mean something, and how a name that reads like one is marked."""

import re

from ocsg.files.text.names import folded

NAME = frozenset(
    {"name", "names", "agent", "agents", "task", "tasks", "agentname", "taskname"}
    | {"名称", "名字", "姓名", "任务", "任务名称", "智能体"}
)
REWARD = frozenset({"reward", "rewards", "payoff", "收益", "报酬", "奖励"})
INDEX = frozenset({"id", "#", "no.", "nr", "nr.", "index", "unnamed:0", "序号", "编号"})
TOTAL = frozenset(
    {"total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "合计", "总计", "小计"}
)
# At the edges of a table of costs, these repeat what the agents hold and the tasks need.
EDGE = frozenset(
    {"supply", "demand", "capacity", "stock", "need", "供应量", "需求量", "产量", "销量"}
)
REMARK = frozenset({"note", "notes", "comment", "comments", "remarks", "description", "备注"})
UNIT_COST = frozenset({"unitcost", "unitcosts", "单位成本"})
COST = UNIT_COST | {"cost", "costs", "成本"}

# For each field, the heading that the template gives it and then others that are understood.
RULE_HEADINGS = {
    "required": ("Required", "Required?"),
    "max_members": ("Max members", "Max. members", "Maximum members"),
    "max_tasks": ("Max tasks", "Max. tasks", "Maximum tasks"),
    "total": ("Total limit", "Max total", "Total"),
    "fixed_cost": ("Fixed cost", "Fixed costs"),
}
RULE_STEMS = {name: frozenset(map(folded, headings)) for name, headings in RULE_HEADINGS.items()}

_UNIT = re.compile(r"[(\[][^()\[\]]{0,40}[)\]]$|:$")
_ROLE = re.compile(r"^(capacity|demand)[ _:]+(?=\w)|(?<=\w)[ _](capacity|demand)$", re.IGNORECASE)
_TOTAL_PHRASE = re.compile(r"(sub|grand )?totals?\b|.*\btotals?$", re.IGNORECASE)


def stem(heading: str) -> str:
    """The same for 'Crew', 'crew (people)' and 'Crew capacity'."""
    key = folded(without_role(heading))
    return _UNIT.sub("", key) or key


def without_role(heading: str) -> str:
    return _ROLE.sub("", heading)


def cost_stems(resource: str) -> list[str]:
    """The headings of a resource's unit cost, other than '<resource> cost' itself."""
    key = stem(resource)
    return [
        *(key + word for word in sorted(COST)),
        *(f"{word}{link}{key}" for word in sorted(COST) for link in ("", "of", "per")),
    ]


def is_total(name: str) -> bool:
    return stem(name) in TOTAL or bool(_TOTAL_PHRASE.match(name))


def marked(name: str, kind: str) -> str:
    """'Total (task)' for a task named Total: the suffix says that the name is only a name."""
    key = stem(name)
    is_heading = key in NAME.union(REWARD, INDEX, *RULE_STEMS.values()) or any(
        word in key for word in COST
    )
    if (kind == "resource" and is_heading) or is_total(name) or unmarked(name, kind) != name:
        return f"{name} ({kind})"
    return name


def unmarked(text: str, kind: str) -> str:
    return text.removesuffix(f" ({kind})")
