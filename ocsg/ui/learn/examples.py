"""The problems that the lessons run on."""

from dataclasses import replace
from functools import cache

from ocsg.files.examples import load_example
from ocsg.model.instance import Instance
from ocsg.model.rules import additions_in_words

MOST_AGENTS = 8
MOST_TASKS = 8
MOST_RESOURCES = 4
MOST_COLUMNS = 16  # Tasks times resources: the slices stand side by side.


@cache
def built_in() -> dict[str, Instance]:
    tiny = load_example("tiny")
    # The largest stock is halved, so that the repair has to leave a task out.
    capacity = tiny.capacity.copy()
    capacity.flat[capacity.argmax()] //= 2
    return {
        "tiny": tiny,
        "short": replace(tiny, capacity=capacity, name="Short of supply"),
    }


def beyond_the_paper(instance: Instance) -> list[str]:
    """What the problem has that the lessons, which follow the paper, know nothing of."""
    return additions_in_words(instance) + ["amounts with decimals"] * (instance.steps_per_unit > 1)


def teachable(instance: Instance) -> bool:
    return drawable(instance) and not beyond_the_paper(instance)


def drawable(instance: Instance) -> bool:
    agents, tasks, resources = instance.shape
    return (
        agents <= MOST_AGENTS
        and tasks <= MOST_TASKS
        and resources <= MOST_RESOURCES
        and tasks * resources <= MOST_COLUMNS
    )
