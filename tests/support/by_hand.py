"""The rules as a worksheet prints them, followed on plain lists. It uses no code of ocsg."""

from copy import deepcopy
from itertools import chain
from operator import mul


def only_best(pick, figures):
    """The agent with the largest or smallest figure, who must be alone in that."""
    (agent,) = (agent for agent in figures if figures[agent] == pick(figures.values()))
    return agent


def repair(holds, needs, offers, order):
    """The plan, and its moves as (kind, task, resource, agent, was, now). A tie is an error."""
    plan, left, moves = deepcopy(offers), deepcopy(holds), []
    agents, resources = range(len(holds)), range(len(holds[0]))

    def write(kind, task, resource, agent, change):
        was = plan[agent][task][resource]
        plan[agent][task][resource] += change
        moves.append((kind, task, resource, agent, was, was + change))
        if kind != "cap":
            left[agent][resource] -= change

    def short(task, resource):
        return needs[task][resource] - sum(plan[agent][task][resource] for agent in agents)

    for task in order:
        for resource in resources:
            for agent in agents:
                if (over := plan[agent][task][resource] - left[agent][resource]) > 0:
                    write("cap", task, resource, agent, -over)
                left[agent][resource] -= plan[agent][task][resource]
        members = {agent for agent in agents if any(plan[agent][task])}
        for resource in resources:
            while short(task, resource) > 0:
                able = {agent: left[agent][resource] for agent in agents if left[agent][resource]}
                inside = {agent: able[agent] for agent in able if agent in members}
                agent = only_best(max, inside or able)
                amount = min(able[agent], short(task, resource))
                write("top-up" if inside else "outsider", task, resource, agent, amount)
                members.add(agent)
        for resource in resources:
            while short(task, resource) < 0:
                gifts = {agent: plan[agent][task][resource] for agent in agents}
                agent = only_best(min, {agent: gifts[agent] for agent in gifts if gifts[agent]})
                write("trim", task, resource, agent, max(-gifts[agent], short(task, resource)))
    return plan, moves


def task_value(gifts, unit_costs, pair_costs, reward):
    """`gifts` and `unit_costs` have a row per agent, and `pair_costs` a key per pair of agents."""
    members = {agent for agent, row in enumerate(gifts) if any(row)}
    resources = sum(map(mul, chain(*gifts), chain(*unit_costs)))
    pairs = sum(cost for pair, cost in pair_costs.items() if members >= set(pair))
    return resources, pairs, max(0, reward - resources - pairs)


def mutant_cell(a, b, c, limit, f):
    """Before rounding, after it, and after clipping. `f` is a Fraction. A half is an error."""
    exact = a + f * (b - c)
    assert exact.denominator != 2
    return exact, round(exact), sorted([0, round(exact), limit])[1]
