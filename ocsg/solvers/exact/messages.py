"""What passes between a run and its prover process."""

from typing import NamedTuple

from ocsg.model.arrays import Ints
from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.solvers.exact.sizes import Methods

IDLE_SECONDS = 300  # A process that gets no job for this long ends.
WITH_PRICING = "--pricing"  # Its flag for loading the kernels before the first job comes.


class ProofJob(NamedTuple):
    instance: Instance
    disjoint: bool
    plan: Ints
    methods: Methods
    seconds: float  # Only to share out between the stages: the run keeps the time limit.


class FirstPlanJob(NamedTuple):
    """Find any valid plan, or else the rules in conflict."""

    instance: Instance  # In the user's units. The plan comes back in steps.
    disjoint: bool


class Progress(NamedTuple):
    bound: float
    plan: Ints | None = None  # Set when a better plan has been found.
    no_plan: NoPlanError | None = None  # Set when a conflict, or a smaller one, has been proved.


Job = ProofJob | FirstPlanJob


class Request(NamedTuple):
    job: Job
    processor_seconds: float  # It gives up after these. Loading does not count.


class End(NamedTuple):
    failure: str = ""  # Why the proof broke off; empty if it ran to its end, or gave up.
    takes_more: bool = False  # The process waits for another request.
