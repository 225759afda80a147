"""Says why rules are in conflict: with figures where counting shows it, or else as a list."""

from collections.abc import Iterator

from ocsg.model.errors import NoPlanError
from ocsg.model.instance import Instance
from ocsg.model.phrases import listed
from ocsg.model.rules import RULE_KINDS, Rule
from ocsg.solvers.exact.existence.figures import NO_OVERLAP, reason_in_figures

_MOST_CLAUSES = 12
_NOT_REDUCED = (
    " The search for the fewest rules in conflict did not finish, so some of these may play no "
    "part."
)


def no_plan_error(
    instance: Instance, rules: tuple[Rule, ...], disjoint: bool, *, reduced: bool
) -> NoPlanError:
    """For rules that are proved to be in conflict; `reduced` if each is needed for that."""
    reason = reason_in_figures(instance, rules, disjoint)
    if reason is None:
        clauses = [*_clauses(instance, rules), *[NO_OVERLAP] * disjoint]
        if len(clauses) > _MOST_CLAUSES:
            clauses[_MOST_CLAUSES - 1 :] = ["and others"]
        reason = f"With what the agents hold, these rules cannot all be kept: {'; '.join(clauses)}"
    message = f"No valid plan exists. {reason}.{'' if reduced else _NOT_REDUCED}"
    return NoPlanError(message, proved=True, rules=rules, disjoint=disjoint)


def _clauses(instance: Instance, rules: tuple[Rule, ...]) -> Iterator[str]:
    """Rules that differ only in whom they bind share a clause."""
    groups: dict[tuple[object, ...], list[Rule]] = {}
    for rule in sorted(rules, key=lambda rule: RULE_KINDS.index(rule.kind)):
        task = rule.task if rule.agent else None
        groups.setdefault((rule.kind, rule.value, task), []).append(rule)
    for first, *others in groups.values():
        names = [str(rule.agent or rule.task) for rule in (first, *others)]
        each = others and first.kind not in ("required", "allowed")
        subject = f"each of {listed(names)}" if each else listed(names)
        # A rule's words begin with the name of whom it binds.
        yield subject + first.in_words(instance).removeprefix(names[0])
