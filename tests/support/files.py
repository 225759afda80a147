"""A small problem in each format, and ways to bend it."""

import io
import json
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from ocsg import InputError, Instance, Solution
from ocsg.files.reading import read_instance

HARVEST = Instance(
    resources=("Hands", "Carts"),
    agents=("Ash", "Birch", "Cedar"),
    tasks=("Orchard", "Field"),
    capacity=[[1500, 2], [4, 0], [5, 3]],
    unit_cost=[[2.5, 4], [1, 1], [1, 1]],
    demand=[[6, 1], [8, 3]],
    reward=[1250.5, 70],
    communication=[[0, 1.5, 4], [1.5, 0, 6], [4, 6, 0]],
)
AGENTS = "Name,Hands,Carts,Hands cost,Carts cost\nAsh,1500,2,2.5,4\nBirch,4,0,1,1\nCedar,5,3,1,1\n"
TASKS = "Name,Hands,Carts,Reward\nOrchard,6,1,1250.5\nField,8,3,70\n"
LINKS = ",Ash,Birch,Cedar\nAsh,0,1.5,4\nBirch,1.5,0,6\nCedar,4,6,0\n"

# The same with every rule and cost, and with decimals.
RULED = replace(
    HARVEST,
    name="Harvest with rules",
    capacity=[[1500, 2], [4.5, 0], [5, 3]],
    demand=[[6.25, 1], [8, 3]],
    reward=[0, 70],
    required=[True, False],
    max_members=[np.inf, 2],
    max_tasks=[np.inf, 1, 2],
    total=[np.inf, np.inf, 7.5],
    fixed_cost=[100, 0, 3],
    allowed=[[1, 1], [1, 0], [1, 1]],
    delivery_cost=[[[0.5, 2], [1, 1]], [[0, 0], [3, 3]], [[2, 2], [0, 0]]],
    joining_cost=[[5, 0], [1, 2], [0, 4]],
    pins=[{"agent": "Birch", "task": "Orchard", "at_least": [1.5, 0]}],
)
RULED_PLAN = np.array([[[1.75, 1], [3.5, 0]], [[4.5, 0], [0, 0]], [[0, 0], [4.5, 3]]])
# Orchard is required, so its loss counts: units 12.875, delivery 2.875, joining 6, talk 1.5.
# Field: 70 less units 16.25, delivery 3.5, joining 4 and talk 4. Fixed costs: 103.
RULED_VALUE = -23.25 + 42.25 - 103


def harvest_data():
    return {
        "resources": ["Hands", "Carts"],
        "agents": [
            {"name": "Ash", "capacity": [1500, 2], "unit_cost": [2.5, 4]},
            {"name": "Birch", "capacity": [4, 0]},
            {"name": "Cedar", "capacity": [5, 3], "unit_cost": 1},
        ],
        "tasks": [
            {"name": "Orchard", "demand": [6, 1], "reward": 1250.5},
            {"name": "Field", "demand": [8, 3], "reward": 70},
        ],
        "communication": [[0, 1.5, 4], [1.5, 0, 6], [4, 6, 0]],
    }


def ruled_data():
    data = harvest_data() | {
        "allowed": [[1, 1], [1, 0], [1, 1]],
        "delivery_cost": [[[0.5, 2], 1], [0, 3], [2, 0]],
        "joining_cost": [[5, 0], [1, 2], [0, 4]],
        "pins": [{"agent": "Birch", "task": "Orchard", "at_least": [1.5, 0]}],
    }
    data["agents"][0] |= {"fixed_cost": 100}
    data["agents"][1] |= {"capacity": [4.5, 0], "max_tasks": 1}
    data["agents"][2] |= {"max_tasks": 2, "total": 7.5, "fixed_cost": 3}
    data["tasks"][0] = {"name": "Orchard", "demand": [6.25, 1], "required": True}
    data["tasks"][1] |= {"max_members": 2}
    return data


def filled_in_order(instance):
    """A valid plan without a solver: each task takes from the first agents that have any."""
    left, plan = instance.capacity.copy(), np.zeros(instance.shape, int)
    for task, demand in enumerate(instance.demand):
        if (left.sum(axis=0) >= demand).all():
            plan[:, task] = np.diff(np.minimum(left.cumsum(axis=0), demand), axis=0, prepend=0)
            left -= plan[:, task]
    return Solution(instance=instance, contributions=plan)


def changed(data, path, value):
    """`data` with the value at a path such as 'agents/0/name' replaced."""
    *parents, last = [int(key) if key.isdigit() else key for key in path.split("/")]
    holder = data
    for key in parents:
        holder = holder[key]
    holder[last] = value
    return data


def opened(*contents):
    """Under names that say nothing, so that content alone must tell the kind."""
    return read_instance([(f"f{n}", _as_bytes(c)) for n, c in enumerate(contents, 1)])


def refusal(*contents):
    with pytest.raises(InputError) as caught:
        opened(*contents)
    return "\n".join(caught.value.problems)


def _as_bytes(content):
    if isinstance(content, dict):
        content = json.dumps(content)
    return content.encode() if isinstance(content, str) else content


def harvest_book():
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in ("Agents", AGENTS), ("Tasks", TASKS), ("Communication", LINKS):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    return book


def saved(book, **edits):
    """The workbook's bytes. `sheet1=(old, new)` edits the XML of the part of that name."""
    plain, edited = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(edited, "w", 8) as target:
        for path in source.namelist():
            part = source.read(path)
            if edit := edits.get(path.rpartition("/")[2].removesuffix(".xml")):
                assert edit[0] in part
                part = part.replace(*edit)
            target.writestr(path, part)
    return edited.getvalue()
