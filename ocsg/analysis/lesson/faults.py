"""What is wrong with a tensor, in a student's words."""

from dataclasses import dataclass

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed
from ocsg.model.validation import violations


@dataclass(frozen=True)
class Faults:
    conflicts: list[str]
    shortfalls: list[str]
    surpluses: list[str]

    @property
    def found(self) -> list[str]:
        return [*self.conflicts, *self.shortfalls, *self.surpluses]

    @property
    def tally(self) -> str:
        kinds = (self.conflicts, "conflict"), (self.shortfalls, "shortfall")
        counts = [counted(len(found), noun) for found, noun in kinds if found]
        if extra := len(self.surpluses):
            counts.append(f"{extra} surplus{'es' * (extra > 1)}")
        return listed(counts)


def faults_of(instance: Instance, tensor: Ints) -> Faults:
    """A task that gets nothing at all is unserved, which is no fault."""
    agents, tasks, resources = instance.agents, instance.tasks, instance.resources
    faults = Faults([], [], [])
    for broken in violations(instance, tensor):
        agent, task = agents[broken.agent or 0], tasks[broken.task or 0]
        resource, found, wanted = resources[broken.resource or 0], int(broken.found), broken.wanted
        if broken.kind == "capacity":
            faults.conflicts.append(f"{agent} gives {found} {resource} but holds {wanted}")
        elif broken.kind == "shortfall":
            faults.shortfalls.append(f"{task} is {wanted - found} {resource} short")
        elif broken.kind == "surplus":
            faults.surpluses.append(f"{task} gets {found - wanted} {resource} more than it needs")
    return faults
