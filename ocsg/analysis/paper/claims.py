"""What the paper says its experiments show, and whether a set of runs bears it out."""

from dataclasses import dataclass

from ocsg.analysis.paper.checks import (
    Check,
    Scope,
    close,
    exceeds,
    falls_faster_when_tight,
    grows_faster,
    steady,
    trend,
)
from ocsg.analysis.paper.design import ALGORITHMS, SWEEPS
from ocsg.analysis.paper.samples import Measure, Samples
from ocsg.model.phrases import counted, listed

HOLDS, FAILS, UNCLEAR = "holds", "does not hold", "unclear"
RULE = (
    "A claim is checked on each problem or sweep that it covers. It holds if all its sweeps were "
    "run, no check goes against it and at least three quarters support it; it does not hold if at "
    "least a quarter go against it; otherwise it is unclear."
)


@dataclass(frozen=True)
class Claim:
    section: str
    text: str
    checks: tuple[Check, ...]
    measure: Measure = "value"
    spans_sweeps: bool = False  # It is about all three, so it cannot hold on fewer.


@dataclass(frozen=True)
class Finding:
    claim: Claim
    votes: tuple[int, ...]
    sweeps_not_run: tuple[str, ...] = ()  # Of a claim that spans them.

    @property
    def outcome(self) -> str:
        if not self.votes:
            return UNCLEAR
        if 4 * self.votes.count(-1) >= len(self.votes):
            return FAILS
        supported = 4 * self.votes.count(1) >= 3 * len(self.votes)
        return HOLDS if supported and -1 not in self.votes and not self.sweeps_not_run else UNCLEAR

    @property
    def evidence(self) -> str:
        if not self.votes:
            return "its sweep was not run"
        counts = f"{self.votes.count(1)} for, {self.votes.count(-1)} against"
        lacking = f"; {listed(self.sweeps_not_run)} were not varied" * bool(self.sweeps_not_run)
        return f"{counts}, of {counted(len(self.votes), 'check')}{lacking}"


def findings_of(samples: Samples) -> list[Finding]:
    planned = {case.sweep for case, _, _ in samples}
    not_run = tuple(sweep for sweep in SWEEPS if sweep not in planned)
    return [
        Finding(
            claim,
            tuple(vote for check in claim.checks for vote in check(samples, claim.measure)),
            not_run if claim.spans_sweeps else (),
        )
        for claim in CLAIMS
    ]


_DE, _VIRTUAL, _CONTINUOUS = ALGORITHMS
_ALL, _RESOURCES = Scope(), Scope(["resources"])
_AGENTS_TIGHT, _AGENTS_AMPLE = Scope(["agents"], ["tight"]), Scope(["agents"], ["ample"])
_TASKS_TIGHT = Scope(["tasks"], ["tight"])
_MANY_TASKS_AMPLE = Scope(["tasks"], ["ample"], range(12, 21))

CLAIMS = (
    Claim(
        "4, 5",
        "DE finds better plans than the virtual coalition, in all three sweeps.",
        (exceeds(_DE, _VIRTUAL, _ALL),),
        spans_sweeps=True,
    ),
    Claim(
        "4, 5",
        "DE finds better plans than the continuous swarm, in all three sweeps.",
        (exceeds(_DE, _CONTINUOUS, _ALL),),
        spans_sweeps=True,
    ),
    Claim(
        "4.1",
        "With tight supply, more agents lower the value for all three.",
        (trend(-1, _AGENTS_TIGHT),),
    ),
    Claim(
        "4.1",
        "With tight supply, the continuous swarm beats the virtual coalition up to 20 agents, "
        "and loses to it from 22.",
        (
            exceeds(_CONTINUOUS, _VIRTUAL, Scope(["agents"], ["tight"], range(21))),
            exceeds(_VIRTUAL, _CONTINUOUS, Scope(["agents"], ["tight"], range(22, 31))),
        ),
    ),
    Claim(
        "4.1",
        "With ample supply, more agents leave the values of DE and the virtual coalition steady "
        "(within 2%).",
        (steady(_DE, 1.02, _AGENTS_AMPLE), steady(_VIRTUAL, 1.02, _AGENTS_AMPLE)),
    ),
    Claim(
        "4.1",
        "With ample supply, more agents lower the continuous swarm's value.",
        (trend(-1, _AGENTS_AMPLE, [_CONTINUOUS]),),
    ),
    Claim("4.2", "More tasks raise the value for all three.", (trend(1, Scope(["tasks"])),)),
    Claim(
        "4.2",
        "With tight supply, the continuous swarm stays close to DE (within 5%) as tasks are added.",
        (close(_DE, _CONTINUOUS, 1.05, _TASKS_TIGHT),),
    ),
    Claim(
        "4.2",
        "With tight supply, the virtual coalition is behind both others as tasks are added.",
        (exceeds(_DE, _VIRTUAL, _TASKS_TIGHT), exceeds(_CONTINUOUS, _VIRTUAL, _TASKS_TIGHT)),
    ),
    Claim(
        "4.2",
        "With ample supply, the virtual coalition is behind both others from 12 tasks on.",
        (
            exceeds(_DE, _VIRTUAL, _MANY_TASKS_AMPLE),
            exceeds(_CONTINUOUS, _VIRTUAL, _MANY_TASKS_AMPLE),
        ),
    ),
    Claim("4.3", "More kinds of resource lower the value for all three.", (trend(-1, _RESOURCES),)),
    Claim(
        "4.3",
        "That fall is faster with tight supply than with ample (from 2 to 8 resources).",
        (falls_faster_when_tight("resources", 2, 8),),
    ),
    Claim(
        "4",
        "Repair takes longer with more agents, tasks or resources, for all three.",
        (trend(1, _ALL),),
        "repair_seconds",
        spans_sweeps=True,
    ),
    Claim(
        "4",
        "DE and the virtual coalition take about as long to repair (within a factor of 1.5).",
        (close(_DE, _VIRTUAL, 1.5, _ALL),),
        "repair_seconds",
        spans_sweeps=True,
    ),
    Claim(
        "4",
        "DE repairs faster than the continuous swarm.",
        (exceeds(_CONTINUOUS, _DE, _ALL),),
        "repair_seconds",
        spans_sweeps=True,
    ),
    Claim(
        "4",
        "The continuous swarm's repair time grows faster with size than that of the other two.",
        (grows_faster(_CONTINUOUS, _DE), grows_faster(_CONTINUOUS, _VIRTUAL)),
        "repair_seconds",
        spans_sweeps=True,
    ),
    Claim(
        "5",
        "DE repairs faster than the virtual coalition.",
        (exceeds(_VIRTUAL, _DE, _ALL),),
        "repair_seconds",
        spans_sweeps=True,
    ),
)
