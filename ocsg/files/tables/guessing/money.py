"""Which columns hold rewards and costs."""

from collections.abc import Callable

from ocsg.files.tables import words
from ocsg.files.tables.guessing import vocabulary as says
from ocsg.files.tables.layout import Columns
from ocsg.files.tables.roles import REWARDS, Role
from ocsg.files.text.names import folded, suggestion

_PAID_ONCE = "was read as paid once if the agent gives anything."
_FAR_LARGER = 3


def guess_reward(tasks: Columns) -> None:
    """Of several, the one that is likeliest to be what is to be made largest."""
    table = tasks.table
    ours = table.columns_headed(frozenset({"reward"})) or table.columns_headed(words.REWARD)
    ranks = {
        column: (says.is_per_unit(heading), rank)
        for column, heading in tasks.free.items()
        if (rank := says.reward_rank(heading)) is not None and table.is_numeric(column)
    }
    found = [c for c in reversed(ours) if c in tasks.free] or sorted(ranks, key=ranks.__getitem__)
    if found and not tasks.having(*REWARDS):
        is_per_unit = says.is_per_unit(tasks.heading(found[0]))
        tasks.give(found[0], Role.UNIT_REWARD if is_per_unit else Role.REWARD)


def guess_other_task_money(tasks: Columns) -> None:
    figures = {c: heading for c, heading in tasks.free.items() if tasks.table.is_numeric(c)}
    if not tasks.having(*REWARDS):
        _guess_unlikely_reward(tasks, figures)
    reward = tasks.first(*REWARDS)
    if reward is None or says.NET.occur_in(tasks.heading(reward)):
        return
    for column, heading in figures.items():
        # Beside our own word for a reward, such a column has always been left out.
        is_ours = words.stem(tasks.heading(reward)) in words.REWARD
        is_cost = says.SPENDING.occur_in(heading) and not says.is_per_unit(heading)
        if is_cost and column in tasks.free and not is_ours:
            doubt = f"was taken off '{tasks.heading(reward)}', as a cost of serving the task."
            tasks.give(column, Role.TASK_COST, doubt, Role.IGNORE)


def _guess_unlikely_reward(tasks: Columns, figures: dict[int, str]) -> None:
    for column, heading in figures.items():
        is_spent = says.SPENDING.occur_in(heading) and not says.MAYBE_REWARD.occur_in(heading)
        is_offer = says.MAYBE_REWARD.occur_in(heading) or says.FUNDS.occur_in(heading)
        is_rate = says.COST.occur_in(heading) and says.is_per_unit(heading)
        is_money = says.has_currency(heading, *tasks.table.texts(column)[:1])
        if not is_spent and (is_offer or is_rate or is_money or suggestion(heading, ["reward"])):
            role = Role.UNIT_REWARD if says.is_per_unit(heading) else Role.REWARD
            tasks.give(column, role, f"was read as the {role}.", Role.IGNORE)
            return


def guess_lone_reward(projects: Columns) -> None:
    """A portfolio without a reward leaves nothing to choose."""
    figures = [column for column in projects.free if projects.table.is_numeric(column)]
    if len(figures) == 1 and not projects.having(*REWARDS):
        projects.give(figures[0], Role.REWARD, "was read as the reward.", Role.IGNORE)


def guess_agent_costs(agents: Columns, resources: list[str]) -> None:
    for column in agents.having(Role.UNIT_COST):
        if (meaning := agents.meanings[column]).resource not in ("", *resources):
            alike = [name for name in resources if folded(name) == folded(meaning.resource)]
            agents.give(column, Role.UNIT_COST, resource=(*alike, meaning.resource)[0])
    _find_template_costs(agents, resources)
    prices = {
        column: heading
        for column, heading in agents.free.items()
        if agents.table.is_numeric(column)
        and (says.COST.occur_in(heading) or says.has_currency(*agents.table.texts(column)[:1]))
        and not says.NOT_OUR_COST.occur_in(heading)
    }
    units = {says.unit_in(agents.heading(column)) for column in agents.amounts}
    units = (units | set(map(says.unit_in, resources))) - {""}

    def likeliest(column: int) -> tuple[bool, ...]:
        heading = prices[column]
        is_ours = words.stem(heading) in words.UNIT_COST
        return is_ours, says.priced_unit_in(heading) in units, says.is_per_unit(heading)

    for column in sorted(prices, key=likeliest, reverse=True):
        _guess_price(agents, column, resources, units)


def _find_template_costs(agents: Columns, resources: list[str]) -> None:
    """'<resource> cost' as spelt, and then its other spellings."""
    searches: tuple[tuple[Callable[[str], str], Callable[[str], list[str]]], ...] = (
        (str, lambda resource: [f"{resource} cost"]),
        (folded, lambda resource: [folded(f"{resource} cost")]),
        (words.stem, words.cost_stems),
    )
    for spelling, wanted in searches:
        free = {spelling(heading): column for column, heading in reversed(agents.free.items())}
        for resource in resources:
            if not _is_priced(agents, resource):
                for column in [free.pop(key) for key in wanted(resource) if key in free][:1]:
                    agents.give(column, Role.UNIT_COST, resource=resource)


def _is_priced(agents: Columns, resource: str) -> bool:
    return any(agents.meanings[c].resource == resource for c in agents.having(Role.UNIT_COST))


def _guess_price(agents: Columns, column: int, resources: list[str], units: set[str]) -> None:
    heading = agents.heading(column)
    if says.ONE_OFF.occur_in(heading):
        doubt = "was read as paid once, however many tasks the agent joins."
        agents.give(column, Role.FIXED_COST, doubt * says.PER_TASK.occur_in(heading), Role.IGNORE)
        return
    if says.SALARY.occur_in(heading) and not says.is_per_unit(heading) and units - {"posts"}:
        agents.give(column, Role.FIXED_COST, _PAID_ONCE, Role.UNIT_COST, Role.IGNORE)
        return
    resource, doubt = _priced_resource(heading, resources)
    resource = resource or _resource_in_priced_unit(agents, heading, resources)
    unit = says.priced_unit_in(heading)
    is_foreign = bool(unit and units and unit not in units)
    is_of_another = any(
        column != other and says.core(name) in says.core(heading) and not says.COST.occur_in(name)
        for other, name in agents.free.items()
    )
    if _is_priced(agents, resource) or (len(resources) == 1 and agents.having(Role.UNIT_COST)):
        if not (is_foreign or resource or is_of_another):
            _guess_further_cost(agents, column, len(resources) == 1)
        return
    if is_of_another and not resource:
        return
    if is_foreign:
        doubt = f"is a price for {unit}, but was read as one for {min(units)}, unconverted."
    elif unit and not resource and (others := units - {unit}):
        doubt = f"is a price for {unit}, but was read as one for {min(others)} too."
    elif not (doubt or says.is_per_unit(heading) or says.PRICE.occur_in(heading) or resource):
        doubt = "was read as the cost of one unit."
    agents.give(column, Role.UNIT_COST, doubt, Role.FIXED_COST, Role.IGNORE, resource=resource)


def _guess_further_cost(agents: Columns, column: int, is_only_resource: bool) -> None:
    """Beside a price per unit, a far larger sum is paid once, and a small cost adds to it."""
    heading, first = agents.heading(column), agents.having(Role.UNIT_COST)[0]
    is_large = agents.table.largest(column) > _FAR_LARGER * agents.table.largest(first)
    if is_large and not says.is_per_unit(heading):
        agents.give(column, Role.FIXED_COST, _PAID_ONCE, Role.UNIT_COST, Role.IGNORE)
    elif says.SPENDING.occur_in(heading) and not says.PRICE.occur_in(heading):
        resource = agents.meanings[first].resource if is_only_resource else ""
        doubt = "was added to the cost of a unit."
        agents.give(column, Role.UNIT_COST, doubt, Role.FIXED_COST, Role.IGNORE, resource=resource)


def _resource_in_priced_unit(agents: Columns, heading: str, resources: list[str]) -> str:
    """'Gravel (t)' for 'Cost per tonne', if it is the only one of several that is counted so."""
    headed = {agents.meanings[column].resource: agents.heading(column) for column in agents.amounts}
    found = [r for r in resources if says.prices_unit_of(heading, f"{r} {headed.get(r, '')}")]
    return found[0] if len(found) == 1 < len(resources) else ""


def _priced_resource(heading: str, resources: list[str]) -> tuple[str, str]:
    """Empty if it is for all. With a doubt if the heading is only near a resource's name."""
    if len(resources) < 2:
        return "", ""
    named = [name for name in resources if says.mentions(heading, name)]
    if named:
        return max(named, key=len), ""
    for resource in resources:
        if hint := suggestion(heading, [f"{resource} cost"], cutoff=0.88):
            return resource, f"was read as the cost of {resource}.{hint}"
    return "", ""
