"""A what-if answer as JSON data, for the workspace file.

Keys that only rules need are left out where they say nothing, so an answer about a problem without
rules has the form of version 1.
"""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from ocsg.analysis.what_if.change import Change, rule_faults
from ocsg.analysis.what_if.results import Effort, Rank, Ranking, Scenario
from ocsg.analysis.what_if.worth import NO_PLAN, Difference
from ocsg.files.json.solution import solution_from_data, solution_to_data
from ocsg.files.json.strict import Record, validated
from ocsg.model.errors import InputError, NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.limits import MAX_SEED
from ocsg.model.rules import Rule, RuleKind
from ocsg.model.solution import Solution

_Figure = Annotated[float, Field(ge=0)]


class _Effort(Record, extra="forbid"):
    seed: int = Field(ge=0, le=MAX_SEED)
    iterations: int = Field(ge=1)
    prove: _Figure


class _Answer(Record, extra="forbid"):
    before: dict[str, Any]
    given_value: float | None
    given_solver: str
    improved: bool
    effort: _Effort
    finished: bool


class _Rule(Record, extra="forbid"):
    kind: RuleKind
    value: bool | _Figure | list[_Figure]
    agent: str | None
    task: str | None


class _Change(Record, extra="forbid"):
    without: list[str]
    supply: dict[str, _Figure]
    reward: dict[str, _Figure]
    communication: _Figure
    disjoint: bool
    added: list[_Rule] = Field(default_factory=list)
    dropped: list[_Rule] = Field(default_factory=list)


class _NoPlan(Record, extra="forbid"):
    message: str
    proved: bool
    rules: list[_Rule]
    disjoint: bool


class _Scenario(_Answer):
    kind: Literal["scenario"]
    change: _Change
    after: dict[str, Any] | None = None
    no_plan: _NoPlan | None = None


class _Rank(Record, extra="forbid"):
    name: str
    # Null stands for minus infinity, which these hold where there is no plan.
    value: float | None
    amount: float | None
    least: float | None
    most: float | None
    rules: list[_Rule] = Field(default_factory=list)
    conflict: str = ""
    reason: str = ""


class _Ranking(_Answer):
    kind: Literal["agents", "resources", "rules"]
    version: Literal[4] | None = None  # Only if a rank has a reason.
    factor: _Figure
    about: str | None = None
    asked: int = 0  # For rules only: agents and resources are counted in the problem.
    ranks: list[_Rank] = Field(min_length=1)


_ANSWER: TypeAdapter[_Scenario | _Ranking] = TypeAdapter(
    Annotated[_Scenario | _Ranking, Field(discriminator="kind")]
)


def to_data(answer: Scenario | Ranking) -> dict[str, Any]:
    return {
        **(_ranking_data(answer) if isinstance(answer, Ranking) else _scenario_data(answer)),
        "before": solution_to_data(answer.before),
        "given_value": answer.given_value,
        "given_solver": answer.given_solver,
        "improved": answer.improved,
        "effort": asdict(answer.effort),
        "finished": answer.finished,
    }


def from_data(data: Any) -> Scenario | Ranking:
    """Plans are checked and scored afresh."""
    saved = validated(_ANSWER, data, "What-if answer")
    before, _ = solution_from_data(saved.before)
    facts = saved.model_dump(include={"given_value", "given_solver", "improved", "finished"})
    facts |= {"before": before, "effort": Effort(**saved.effort.model_dump())}
    if isinstance(saved, _Scenario):
        return _scenario(saved, before.instance, facts)
    ranks = tuple(_rank(rank, saved.kind, before) for rank in saved.ranks)
    asked = saved.asked if saved.kind == "rules" else len(getattr(before.instance, saved.kind))
    if len(ranks) > asked:
        raise InputError("What-if answer: it has more ranks than were asked for.")
    return Ranking(
        kind=saved.kind, factor=saved.factor, about=saved.about, asked=asked, ranks=ranks, **facts
    )


def _scenario_data(answer: Scenario) -> dict[str, Any]:
    change = answer.change
    data: dict[str, Any] = {
        "kind": "scenario",
        "change": {
            "without": list(change.without),
            "supply": {name: float(factor) for name, factor in change.supply.items()},
            "reward": {name: float(amount) for name, amount in change.reward.items()},
            "communication": float(change.communication),
            "disjoint": change.disjoint,
            **_filled(added=_rules_data(change.added), dropped=_rules_data(change.dropped)),
        },
    }
    if answer.after:
        data["after"] = solution_to_data(answer.after)
    if error := answer.no_plan:
        data["no_plan"] = {
            "message": str(error),
            "proved": error.proved,
            "rules": _rules_data(error.rules),
            "disjoint": error.disjoint,
        }
    return data


def _ranking_data(answer: Ranking) -> dict[str, Any]:
    ranks = []
    for rank in answer.ranks:
        figures = {"value": rank.value, **asdict(rank.difference)}
        ranks.append(
            {"name": rank.name}
            | {key: None if figure == NO_PLAN else figure for key, figure in figures.items()}
            | _filled(rules=_rules_data(rank.rules), conflict=rank.conflict, reason=rank.reason)
        )
    scope = _filled(about=answer.about, asked=answer.asked) if answer.kind == "rules" else {}
    if any(rank.reason for rank in answer.ranks):
        scope["version"] = 4
    return {"kind": answer.kind, "factor": answer.factor, **scope, "ranks": ranks}


def _filled(**entries: Any) -> dict[str, Any]:
    return {key: entry for key, entry in entries.items() if entry}


def _rules_data(rules: tuple[Rule, ...]) -> list[dict[str, Any]]:
    def value(rule: Rule) -> Any:
        if rule.kind == "pins":
            return [float(units) for units in rule.value]
        return bool(rule.value) if rule.kind in ("required", "allowed") else float(rule.value)

    return [asdict(rule) | {"value": value(rule)} for rule in rules]


def _rules(saved: list[_Rule], instance: Instance) -> tuple[Rule, ...]:
    rules = tuple(
        Rule(r.kind, tuple(r.value) if isinstance(r.value, list) else r.value, r.agent, r.task)
        for r in saved
    )
    if faults := [fault for rule in rules for fault in rule_faults(rule, instance)]:
        raise InputError(*(f"What-if answer: {fault}" for fault in faults))
    return rules


def _scenario(saved: _Scenario, instance: Instance, facts: dict[str, Any]) -> Scenario:
    change = Change(
        without=tuple(saved.change.without),
        added=_rules(saved.change.added, instance),
        dropped=_rules(saved.change.dropped, instance),
        **saved.change.model_dump(exclude={"without", "added", "dropped"}),
    )
    change.check(instance)
    changed = change.applied_to(instance)
    if (error := saved.no_plan) and saved.after is None:
        rules = _rules(error.rules, changed)
        no_plan = NoPlanError(error.message, error.proved, rules, error.disjoint)
        return Scenario(change=change, changed=changed, after=None, no_plan=no_plan, **facts)
    if error or saved.after is None:
        raise InputError("What-if answer: it needs either 'after' or 'no_plan'.")
    after, _ = solution_from_data(saved.after)
    if after.instance != changed:
        raise InputError("What-if answer: the plan after the change is for some other problem.")
    return Scenario(change=change, changed=after.instance, after=after, **facts)


def _rank(saved: _Rank, kind: str, before: Solution) -> Rank:
    instance, rules = before.instance, _rules(saved.rules, before.instance)
    if not (rules if kind == "rules" else saved.name in getattr(instance, kind)):
        raise InputError(f"What-if answer: '{saved.name}' is not one of its {kind}.")
    value, amount, least, most = (
        NO_PLAN if figure is None else figure
        for figure in (saved.value, saved.amount, saved.least, saved.most)
    )
    if NO_PLAN in (value, least):
        sound = value == amount and kind == "agents" and bool(instance.must_serve.any())
    else:  # Only rules can make a value negative.
        sound = instance.has_rules or min(value, before.value + amount) >= 0
    if not (sound and least <= amount <= most):
        raise InputError(f"What-if answer: the figures for '{saved.name}' do not fit together.")
    difference = Difference(amount, least, most)
    return Rank(saved.name, value, difference, rules, saved.conflict, saved.reason)
