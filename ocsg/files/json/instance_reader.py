"""From the fields of a problem's JSON to the problem."""

import math
from collections import Counter
from typing import Any

import numpy as np

from ocsg.files.assembly import add_pins, checked_instance, mirrored, usable_label
from ocsg.files.json.lenient import JsonReader, peek
from ocsg.files.json.pair_reader import PairReader
from ocsg.files.problem_fields import FIELDS, PAIR_COSTS, optional_columns
from ocsg.files.text.diagnostics import Diagnostics, shown
from ocsg.files.text.names import Lookup, folded, tidy
from ocsg.files.text.numerals import is_blank, plain_number
from ocsg.files.text.values import field_value
from ocsg.model.arrays import Floats
from ocsg.model.errors import InputError
from ocsg.model.fields import Axis
from ocsg.model.instance import Instance
from ocsg.model.limits import check_name_lengths, check_size
from ocsg.model.phrases import counted

_KEYS = (
    *("format", "version", "name", "description", "resources", "agents", "tasks", "communication"),
    *(
        "allowed",
        *(field.name for field in PAIR_COSTS),
        "pins",
        "reading_notes",
        "currency",
        "units",
    ),
)
_MOST_NOTES = 500
_MEMBER_KEYS = {
    "agent": ("name", "capacity", "unit_cost", *(f.name for f in optional_columns("agents"))),
    "task": ("name", "demand", "reward", *(f.name for f in optional_columns("tasks"))),
}

Member = dict[str, Any]


class InstanceReader(JsonReader):
    def read(self, data: dict[str, Any]) -> Instance:
        top = self.fields(data, _KEYS, "The problem")
        listed = [self._listed(top, "agents"), self._listed(top, "tasks")]
        self.diagnostics.raise_errors()
        check_size(len(listed[0]), len(listed[1]), 1)
        agents, tasks = self._members(listed[0], "agent"), self._members(listed[1], "task")
        resources = Lookup(self._resources(top.get("resources"), agents, tasks))
        check_size(len(agents), len(tasks), len(resources.names))
        agent_names = [agent["name"] for agent in agents]
        task_names = [task["name"] for task in tasks]
        check_name_lengths([*agent_names, *task_names, *resources.names])
        parts: dict[str, Any] = {
            "capacity": [self._amounts(agent, "capacity", "of", resources) for agent in agents],
            "unit_cost": [self._unit_costs(agent, resources) for agent in agents],
            "demand": [self._amounts(task, "demand", "for", resources) for task in tasks],
            **self._optional(agents, "agents"),
            **self._optional(tasks, "tasks"),
        }
        pairs = PairReader(self.diagnostics, Lookup(agent_names), Lookup(task_names), resources)
        parts["allowed"] = allowed = pairs.allowed(FIELDS["allowed"], top.get("allowed"))
        for field in PAIR_COSTS:
            if field.name in top:
                parts[field.name] = pairs.costs(field, top[field.name], allowed)
        must_serve = add_pins(parts, pairs.pins(top.get("pins", [])))
        return checked_instance(
            self.diagnostics,
            name=self.text(top.get("name"), "The problem's name"),
            description=self.text(top.get("description"), "The description"),
            reading_notes=self._notes(top.get("reading_notes")),
            currency=usable_label(top.get("currency"), "The currency", self.diagnostics),
            units=self._units(top, resources),
            resources=resources.names,
            agents=agent_names,
            tasks=task_names,
            reward=list(map(self._reward, tasks, must_serve)),
            communication=self._communication(top.get("communication"), agent_names),
            **parts,
        )

    def _notes(self, given: Any) -> list[str]:
        notes = given if isinstance(given, list) else [given]
        if len(notes) > _MOST_NOTES:
            self.diagnostics.warn(f"Only the first {_MOST_NOTES} reading notes were kept.")
        texts = (self.text(note, "A reading note") for note in notes[:_MOST_NOTES])
        return [text for text in texts if text]

    def _units(self, top: dict[str, Any], resources: Lookup) -> list[str]:
        """From 'units', by name or in order; or from resources written as objects."""
        given, listed, names = top.get("units"), top.get("resources"), resources.names
        if given is None:
            given = [peek(item, "unit") for item in listed] if isinstance(listed, list) else []
        by_place: dict[int, Any] = {}
        if isinstance(given, dict):
            for name, unit in given.items():
                if (place := resources.find(name)) is None:
                    message = f"The unit of {shown(name)} was ignored: there is no such resource."
                    self.diagnostics.warn(message, "unit of nothing")
                else:
                    by_place[place] = unit
        elif len(units := given if isinstance(given, list) else [given]) in (0, len(names)):
            by_place = dict(enumerate(units))
        else:
            self.diagnostics.warn(
                f"'units' was ignored: {counted(len(units), 'unit')} for "
                f"{counted(len(names), 'resource')}."
            )
        return [
            usable_label(by_place.get(k), f"The unit of {shown(name)}", self.diagnostics)
            for k, name in enumerate(names)
        ]

    def _listed(self, top: dict[str, Any], key: str) -> list[Any]:
        given = top.get(key)
        if isinstance(given, list):
            return given
        cause = "is missing" if given is None else f"must be a list, in [ ], not {shown(given)}"
        self.diagnostics.error(f"'{key}' {cause}.")
        return []

    def _members(self, items: list[Any], kind: str) -> list[Member]:
        """Each with its `name`, and with the `place` by which messages call it."""
        members = []
        for number, item in enumerate(items, 1):
            place = f"{kind.capitalize()} {number}"
            name = self.text(peek(item, "name"), f"{place}'s name") or f"{kind[0].upper()}{number}"
            if isinstance(item, dict):
                place = f"{kind.capitalize()} {shown(name)}"
                member = self.fields(item, _MEMBER_KEYS[kind], place)
            else:
                self.diagnostics.error(f"{place} must be an object, in {{ }}, not {shown(item)}.")
                member = {"capacity": {}, "demand": {}, "reward": 0}
            members.append({**member, "name": name, "place": place})
        return members

    def _resources(self, given: Any, agents: list[Member], tasks: list[Member]) -> list[str]:
        if given is None or given == []:
            held, needed = [a.get("capacity") for a in agents], [t.get("demand") for t in tasks]
            return _implied_resources(held, needed, self.diagnostics)
        items = given if isinstance(given, list) else [given]
        check_size(1, 1, len(items))
        names = [peek(item, "name") if isinstance(item, dict) else item for item in items]
        return [self.text(name, f"Resource {k}") or f"R{k}" for k, name in enumerate(names, 1)]

    def _amounts(self, member: Member, key: str, link: str, resources: Lookup) -> list[float]:
        if key not in member:
            self.diagnostics.error(f"{member['place']} has no {key}.")
        place = f"{member['place']}, {key} {link}"
        return self.per_resource(member.get(key, {}), resources, place, default=0, amount=True)

    def _unit_costs(self, agent: Member, resources: Lookup) -> list[float]:
        given, place = agent.get("unit_cost"), f"{agent['place']}, unit cost"
        if isinstance(given, list | dict):
            return self.per_resource(given, resources, f"{place} of", default=1)
        cost = 1 if is_blank(given) else self.numbers.read(given, place) or 0
        return [cost] * len(resources.names)

    def _optional(self, members: list[Member], axis: Axis) -> dict[str, list[float]]:
        """The rules and costs that each agent, or each task, may have."""
        return {
            field.name: [
                field_value(
                    field,
                    member.get(field.name),
                    field.place.format(member["name"]),
                    self.numbers,
                    self.diagnostics,
                )
                for member in members
            ]
            for field in optional_columns(axis)
        }

    def _reward(self, task: Member, must_serve: bool) -> float:
        if is_blank(task.get("reward")):
            if not must_serve:
                self.diagnostics.error(f"{task['place']} has no reward, and is not required.")
            return 0
        return self.numbers.read(task["reward"], f"{task['place']}, reward") or 0

    def _communication(self, given: Any, agents: list[str]) -> Floats:
        count = len(agents)
        if is_blank(given) or given == []:
            return np.zeros((count, count))
        if not isinstance(given, list | dict):
            cost = self.numbers.read(given, "Communication") or 0
            if not 0 <= cost < math.inf:  # Said once here, not once for each pair by the model.
                self.diagnostics.error(f"Communication: {shown(given)} is not a cost of 0 or more.")
                cost = 0
            return np.full((count, count), cost)
        costs = np.full((count, count), np.nan)
        for i, (start, row) in enumerate(self._matrix_rows(given, agents)):
            numbers = list(map(plain_number, row))
            if None in numbers:
                numbers = [self._pair_cost(c, i, h, agents) for h, c in enumerate(row, start)]
            costs[i, start : start + len(row)] = numbers
        return mirrored(costs, agents, self.diagnostics)

    def _matrix_rows(self, given: Any, agents: list[str]) -> list[tuple[int, list[Any]]]:
        """Each row with its first column. A triangle may leave out its empty half."""
        count = len(agents)
        if isinstance(given, dict) or not all(isinstance(row, list) for row in given):
            self.diagnostics.error(
                "Communication must be one number, or a list with a list per agent."
            )
            return []
        if len(given) != count:
            self.diagnostics.error(
                f"Communication has {counted(len(given), 'row')} for {counted(count, 'agent')}."
            )
            return []
        lengths = [len(row) for row in given]
        # With its diagonal a triangle must have zeros there, or it might be one that lost a row.
        for diagonal in 0, 1:
            rising = list(range(diagonal, count + diagonal))
            if lengths == rising and not (diagonal and any(row[-1] for row in given)):
                return [(0, row) for row in given]
            if lengths == rising[::-1] and not (diagonal and any(row[0] for row in given)):
                return [(count - len(row), row) for row in given]
        for agent, length in zip(agents, lengths, strict=True):
            if length != count:
                self.diagnostics.error(
                    f"Communication, row of {shown(agent)}: {counted(length, 'number')} for "
                    f"{counted(count, 'agent')}."
                )
        return [(0, row if len(row) == count else []) for row in given]

    def _pair_cost(self, given: Any, i: int, h: int, agents: list[str]) -> float | None:
        if is_blank(given) or (i == h and plain_number(given) is None):
            return None
        place = f"Communication from '{agents[i]}' to '{agents[h]}'"
        if isinstance(given, float) and math.isnan(given):
            given = "NaN"
        return self.numbers.read(given, place)


def _implied_resources(held: list[Any], needed: list[Any], diagnostics: Diagnostics) -> list[str]:
    """Without 'resources': the keys of the amounts, or R1, R2 and so on."""
    keyed = [amounts for amounts in held + needed if isinstance(amounts, dict)]
    check_size(1, 1, max([1, *map(len, keyed)]))
    names: dict[str, str] = {}
    for amounts in keyed:
        for name in amounts:
            names.setdefault(folded(tidy(name)), tidy(name))
    lengths = Counter(len(amounts) for amounts in held + needed if isinstance(amounts, list))
    if names and not lengths:
        supplied = {folded(tidy(n)) for a in held if isinstance(a, dict) for n in a}
        for key in [key for key in names if key not in supplied]:
            diagnostics.warn(f"No agent holds the resource {shown(names[key])}. Is it misspelt?")
        return list(names.values())
    count = lengths.most_common(1)[0][0] if lengths else 1
    check_size(1, 1, count)
    numbered = [f"R{k}" for k in range(1, count + 1)]
    if names.keys() <= set(map(folded, numbered)):
        return numbered
    if count == len(names) == 1:
        return list(names.values())
    raise InputError(
        "Some amounts are given by resource name and some as lists. Add 'resources', a list of "
        "the names, to say which order the lists are in."
    )
