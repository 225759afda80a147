"""What a table, and a column in it, can be taken for. The texts are those that users type."""

from dataclasses import dataclass
from enum import StrEnum

from ocsg.files.text.names import tidy


class TableKind(StrEnum):
    AGENTS = "agents"
    TASKS = "tasks"
    TRANSPORT = "transport"  # Costs, with supply and demand at the edges.
    PORTFOLIO = "portfolio"  # Tasks, with a row of budgets.
    PAIRS = "pairs"  # A row per pair of an agent and a task, or of two agents.
    PINS = "pins"
    # The rest have a cell per pair.
    DELIVERY = "delivery cost"
    JOINING = "joining cost"
    DISTANCE = "distance"
    ALLOWED = "allowed"
    FORBIDDEN = "forbidden"
    COMMUNICATION = "communication"
    IGNORE = "ignore"


class Role(StrEnum):
    NAME = "name"
    ID = "id"  # What the other tables call the row, if not by its name.
    RESOURCE = "resource"
    UNIT_COST = "unit cost"
    FIXED_COST = "fixed cost"
    MAX_TASKS = "max tasks"
    TOTAL = "total limit"
    AVAILABLE = "available"
    SKILLS = "skills"
    HAS_SKILL = "has skill"
    NAME_AND_SKILL = "name and skill"
    AMOUNT = "amount per skill"
    ALLOWED_TASKS = "allowed tasks"
    FORBIDDEN_TASKS = "forbidden tasks"
    REWARD = "reward"
    UNIT_REWARD = "reward per unit"
    TASK_COST = "task cost"
    REQUIRED = "required"
    OPTIONAL = "optional"
    MAX_MEMBERS = "max members"
    ALLOWED_AGENTS = "allowed agents"
    FORBIDDEN_AGENTS = "forbidden agents"
    LEVEL = "level"
    X = "x"
    Y = "y"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    DISTANCE_PRICE = "price per distance"
    AGENT = "agent"
    TASK = "task"
    DELIVERY = "delivery cost"
    JOINING = "joining cost"
    DISTANCE = "distance"
    ALLOWED = "allowed"
    COMMUNICATION = "communication"
    IGNORE = "ignore"


UNNAMED_RESOURCE = "Units"
REWARDS = (Role.REWARD, Role.UNIT_REWARD)
SKILL_LISTS = (Role.SKILLS, Role.NAME_AND_SKILL)
COORDINATES = (Role.X, Role.Y, Role.LATITUDE, Role.LONGITUDE)
# In a list of agents or tasks, a column with one of these is headed by a name from the other list.
OF_PAIRS = (Role.DELIVERY, Role.JOINING, Role.DISTANCE, Role.ALLOWED)
_OF_BOTH = (
    *(Role.SKILLS, Role.AMOUNT, Role.LEVEL, *COORDINATES),
    *(Role.DISTANCE_PRICE, *OF_PAIRS, Role.ID, Role.IGNORE),
)
ROLES: dict[TableKind, tuple[Role, ...]] = {
    TableKind.AGENTS: (
        *(Role.NAME, Role.RESOURCE, Role.UNIT_COST, Role.FIXED_COST, Role.MAX_TASKS, Role.TOTAL),
        *(Role.AVAILABLE, Role.ALLOWED_TASKS, Role.FORBIDDEN_TASKS, Role.HAS_SKILL),
        *(Role.NAME_AND_SKILL, *_OF_BOTH),
    ),
    TableKind.TASKS: (
        *(Role.NAME, Role.RESOURCE, Role.REWARD, Role.UNIT_REWARD, Role.TASK_COST, Role.REQUIRED),
        *(Role.OPTIONAL, Role.MAX_MEMBERS, Role.ALLOWED_AGENTS, Role.FORBIDDEN_AGENTS, *_OF_BOTH),
    ),
    TableKind.PAIRS: (Role.AGENT, Role.TASK, *OF_PAIRS, Role.COMMUNICATION, Role.IGNORE),
}
# The roles that hold one of the problem's rules as it is, with the name of its field.
RULE_FIELDS = {
    Role.REQUIRED: "required",
    Role.MAX_MEMBERS: "max_members",
    Role.MAX_TASKS: "max_tasks",
    Role.TOTAL: "total",
    Role.FIXED_COST: "fixed_cost",
}
# How a role is followed by the name of a resource.
_LINKS = {Role.RESOURCE: " ", Role.HAS_SKILL: " ", Role.UNIT_COST: " of ", Role.DELIVERY: " of "}
# A table may have any number of columns with these. Several costs add up.
REPEATABLE = frozenset(
    {*_LINKS, *OF_PAIRS, Role.FIXED_COST, Role.TASK_COST, Role.AGENT, Role.IGNORE}
)


@dataclass(frozen=True)
class Meaning:
    """A column's role. A guess that may be wrong says why, and what else it may be."""

    role: Role
    resource: str = ""  # Empty for a cost that holds for all resources.
    doubt: str = ""  # Ends a sentence that starts with the column's place.
    others: tuple[Role, ...] = ()
    chosen: bool = False  # By the user.
    is_as_written: bool = False  # In our template, a heading is a name and says no more.
    is_matched: bool = False  # The other list has been searched for its resource.

    def __str__(self) -> str:
        return f"{self.role}{_LINKS[self.role]}{self.resource}" if self.resource else self.role


def meaning_in(text: str) -> Meaning | None:
    """Of 'reward', 'Unit_cost' or 'unit cost of Crew'."""
    text = tidy(text)
    plain = text.lower().replace("_", " ").replace("-", " ")
    if plain in set(Role):
        return Meaning(Role(plain), chosen=True)
    for role, link in _LINKS.items():
        if plain.startswith(role + link):
            return Meaning(role, text[len(role + link) :].strip(), chosen=True)
    return None
