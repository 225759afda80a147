"""A what-if answer as JSON data, for the workspace file."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.results import Difference, Effort, Rank, Ranking, Scenario
from ocsg.files.json.solution import solution_from_data, solution_to_data
from ocsg.files.json.strict import Record, validated
from ocsg.model.errors import InputError
from ocsg.model.limits import MAX_AGENTS, MAX_SEED
from ocsg.model.solution import Solution

_Figure = Annotated[float, Field(ge=0)]


class _Effort(Record, extra="forbid"):
    seed: int = Field(ge=0, le=MAX_SEED)
    iterations: int = Field(ge=1)
    prove: _Figure


class _Answer(Record, extra="forbid"):
    before: dict[str, Any]
    given_value: _Figure
    given_solver: str
    improved: bool
    effort: _Effort
    finished: bool


class _Change(Record, extra="forbid"):
    without: list[str]
    supply: dict[str, _Figure]
    reward: dict[str, _Figure]
    communication: _Figure
    disjoint: bool


class _Scenario(_Answer):
    kind: Literal["scenario"]
    change: _Change
    after: dict[str, Any]


class _Rank(Record, extra="forbid"):
    name: str
    value: _Figure
    amount: float
    least: float
    most: float


class _Ranking(_Answer):
    kind: Literal["agents", "resources"]
    factor: _Figure
    ranks: list[_Rank] = Field(min_length=1, max_length=MAX_AGENTS)


_ANSWER: TypeAdapter[_Scenario | _Ranking] = TypeAdapter(
    Annotated[_Scenario | _Ranking, Field(discriminator="kind")]
)


def to_data(answer: Scenario | Ranking) -> dict[str, Any]:
    data = {
        "before": solution_to_data(answer.before),
        "given_value": answer.given_value,
        "given_solver": answer.given_solver,
        "improved": answer.improved,
        "effort": asdict(answer.effort),
        "finished": answer.finished,
    }
    if isinstance(answer, Ranking):
        ranks = [{"name": r.name, "value": r.value, **asdict(r.difference)} for r in answer.ranks]
        return {"kind": answer.kind, "factor": answer.factor, "ranks": ranks, **data}
    change = answer.change
    return {
        "kind": "scenario",
        "change": {
            "without": list(change.without),
            "supply": {name: float(factor) for name, factor in change.supply.items()},
            "reward": {name: float(amount) for name, amount in change.reward.items()},
            "communication": float(change.communication),
            "disjoint": change.disjoint,
        },
        "after": solution_to_data(answer.after),
        **data,
    }


def from_data(data: Any) -> Scenario | Ranking:
    """Plans are checked and scored afresh."""
    saved = validated(_ANSWER, data, "What-if answer")
    before, _ = solution_from_data(saved.before)
    facts = saved.model_dump(include={"given_value", "given_solver", "improved", "finished"})
    facts |= {"before": before, "effort": Effort(**saved.effort.model_dump())}
    if isinstance(saved, _Ranking):
        return Ranking(kind=saved.kind, factor=saved.factor, ranks=_ranks(saved, before), **facts)
    change = Change(
        without=tuple(saved.change.without), **saved.change.model_dump(exclude={"without"})
    )
    change.check(before.instance)
    after, _ = solution_from_data(saved.after)
    if after.instance != change.applied_to(before.instance):
        raise InputError("What-if answer: the plan after the change is for some other problem.")
    return Scenario(change=change, after=after, **facts)


def _ranks(saved: _Ranking, before: Solution) -> tuple[Rank, ...]:
    known = set(getattr(before.instance, saved.kind))
    for rank in saved.ranks:
        if rank.name not in known:
            raise InputError(f"What-if answer: '{rank.name}' is not one of its {saved.kind}.")
        if not (rank.least <= rank.amount <= rank.most and rank.amount >= -before.value):
            raise InputError(f"What-if answer: the figures for '{rank.name}' do not fit together.")
    return tuple(
        Rank(rank.name, rank.value, Difference(rank.amount, rank.least, rank.most))
        for rank in saved.ranks
    )
