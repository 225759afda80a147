"""Questions about a plan: what a change would do, and who or what it hangs on.

Each starts from a plan, or from a problem alone, and first looks for a better base plan. Each
search runs for `iterations` (by default, by the problem's size). With `prove`, `exact` then gets
that many seconds for each case. If neither is given, whatever can be proved quickly is; `prove=0`
only searches. If the problem as it stands has no valid plan, each raises NoPlanError; if only the
changed one has none, that is the answer.
"""

from collections.abc import Iterable, Mapping

from ocsg.analysis.what_if.change import Change
from ocsg.analysis.what_if.questions import MORE_SUPPLY, RankingInquiry, ScenarioInquiry
from ocsg.analysis.what_if.results import Ranking, Scenario
from ocsg.model.instance import Instance
from ocsg.model.rules import Rule
from ocsg.model.solution import Solution


def what_if(
    plan: Solution | Instance,
    *,
    without: str | Iterable[str] = (),
    supply: Mapping[str, float] | None = None,
    reward: Mapping[str, float] | None = None,
    communication: float = 1.0,
    added: Rule | Iterable[Rule] = (),
    dropped: Rule | Iterable[Rule] = (),
    seed: int = 1,
    iterations: int | None = None,
    prove: float | None = None,
) -> Scenario:
    """Before and after a change: agents drop out, a resource's supply is multiplied by a factor,
    a task gets a new reward, every communication cost is multiplied by a factor, or rules are
    added or dropped."""
    several = isinstance(without, Iterable) and not isinstance(without, str)
    change = Change(
        without=tuple(dict.fromkeys(without if several else [str(without)])),
        supply={} if supply is None else supply,
        reward={} if reward is None else reward,
        communication=communication,
        added=tuple(added) if isinstance(added, Iterable) else (added,),
        dropped=tuple(dropped) if isinstance(dropped, Iterable) else (dropped,),
    )
    return ScenarioInquiry(plan, change, seed, iterations, prove).complete()


def overlap_worth(
    plan: Solution | Instance,
    *,
    seed: int = 1,
    iterations: int | None = None,
    prove: float | None = None,
) -> Scenario:
    """Before: agents may join several coalitions. After: each joins one at most."""
    return ScenarioInquiry(plan, Change(disjoint=True), seed, iterations, prove).complete()


def rank_agents(
    plan: Solution | Instance,
    *,
    seed: int = 1,
    iterations: int | None = None,
    prove: float | None = None,
) -> Ranking:
    """Who is indispensable: the best value without each agent in turn."""
    inquiry = RankingInquiry(plan, "agents", seed=seed, iterations=iterations, prove=prove)
    return inquiry.complete()


def rank_resources(
    plan: Solution | Instance,
    *,
    factor: float = MORE_SUPPLY,
    seed: int = 1,
    iterations: int | None = None,
    prove: float | None = None,
) -> Ranking:
    """Which resource is the bottleneck: the best value with `factor` times as much of each."""
    return RankingInquiry(plan, "resources", factor, seed, iterations, prove).complete()


def rank_rules(
    plan: Solution | Instance,
    *,
    about: str | None = None,
    seed: int = 1,
    iterations: int | None = None,
    prove: float | None = None,
) -> Ranking:
    """What each rule costs: the best value with each rule dropped in turn.

    Many rules are dropped in groups. With `about`, an agent or a task, only the rules that name it
    are tried, and each on its own.
    """
    inquiry = RankingInquiry(
        plan, "rules", seed=seed, iterations=iterations, prove=prove, about=about
    )
    return inquiry.complete()
