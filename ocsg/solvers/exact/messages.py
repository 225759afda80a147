"""What passes between a run and its prover process."""

from typing import NamedTuple

from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.solvers.exact.sizes import Methods


class ProofJob(NamedTuple):
    instance: Instance
    disjoint: bool
    plan: Ints
    methods: Methods
    seconds: float  # Only to share out between the stages: the run keeps the time limit.


class Progress(NamedTuple):
    bound: float
    plan: Ints | None = None  # Set when a better plan has been found.


class End(NamedTuple):
    failure: str = ""  # Why the proof broke off; empty if it ran to its end.
