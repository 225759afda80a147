"""Guesses the kind of each table and the role of each column, and says where it is unsure.

Each step only looks at the columns that are still free, so the surest signs come first.
"""

from collections.abc import Sequence
from dataclasses import replace

from ocsg.files.tables.choices import Choices
from ocsg.files.tables.grid import Grid
from ocsg.files.tables.guessing import headings, links, money, resources, skills
from ocsg.files.tables.guessing.chosen import apply_roles
from ocsg.files.tables.guessing.kinds import sort_grids
from ocsg.files.tables.guessing.leftovers import guess_leftovers
from ocsg.files.tables.guessing.matrices import guess_priced_resource
from ocsg.files.tables.guessing.names import guess_id, guess_name, labels_of, mentioned_in
from ocsg.files.tables.guessing.pair_lists import guess_pair_columns
from ocsg.files.tables.guessing.settings import take_distance_price
from ocsg.files.tables.layout import Columns, Layout
from ocsg.files.tables.roles import TableKind


def lay_out(grids: Sequence[Grid], choices: Choices) -> Layout:
    """Whatever the user has not chosen is guessed. The outcome may lack a table, or have rivals."""
    grids, distance_price = take_distance_price(grids)
    layout = replace(sort_grids(grids, choices.kinds()), distance_price=distance_price)
    if not layout.is_complete:
        return layout
    apply_roles(layout, choices.meanings())
    agents, tasks = layout.agents, layout.tasks
    if layout.of_kind(TableKind.PORTFOLIO):
        _guess_portfolio(agents, tasks)
    else:
        _guess_lists(agents, tasks, mentioned_in(layout))
    pools = labels_of(agents.table, agents.name), labels_of(tasks.table, tasks.name)
    for source in layout.sources:
        guess_priced_resource(source, tasks.resources)
        for own in source.lists:
            if own.kind == TableKind.PAIRS:
                guess_pair_columns(source, own, *pools, tasks.resources)
    return layout


def _guess_lists(agents: Columns, tasks: Columns, mentioned: set[str]) -> None:
    both_ways = (agents, tasks), (tasks, agents)
    resources.pair_as_in_template(agents, tasks)
    for own, other in both_ways:
        guess_name(own, other)
        headings.guess_by_heading(own)
    money.guess_reward(tasks)
    headings.guess_levels(agents, tasks)
    for own, other in both_ways:
        links.guess_columns_per_name(own, other)
        links.guess_name_lists(own, other)
    skills.guess_skills(agents, tasks)
    resources.pair_resources(agents, tasks)
    money.guess_agent_costs(agents, tasks.resources or agents.resources)
    money.guess_other_task_money(tasks)
    resources.pair_the_last(agents, tasks)
    for own in agents, tasks:
        guess_id(own, mentioned)
        headings.guess_limits(own, tasks.resources)
    guess_leftovers(agents, tasks)


def _guess_portfolio(budgets: Columns, tasks: Columns) -> None:
    """Both lists are rows of one table, so they share their columns."""
    resources.take_budgeted(budgets, tasks)
    guess_name(tasks, budgets)
    headings.guess_by_heading(tasks)
    money.guess_reward(tasks)
    money.guess_other_task_money(tasks)
    money.guess_lone_reward(tasks)
    guess_leftovers(None, tasks)
