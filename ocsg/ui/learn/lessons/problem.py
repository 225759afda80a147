"""Lesson 1: what a plan is worth, why overlap pays, and a plan of one's own."""

from itertools import combinations

import numpy as np

from ocsg.analysis.lesson.breeding import random_tensor
from ocsg.analysis.lesson.faults import faults_of
from ocsg.analysis.lesson.questions import Question, QuizOption
from ocsg.analysis.lesson.rival_runs import Optima, optima
from ocsg.analysis.lesson.sentences import amounts, named
from ocsg.model.arrays import Ints
from ocsg.model.instance import Instance
from ocsg.model.phrases import counted, listed
from ocsg.model.scoring import score
from ocsg.model.solution import Solution
from ocsg.solvers.de.plain_repair import trace_repair
from ocsg.ui.learn.drawings import links
from ocsg.ui.learn.in_depth.coalition_of_three import coalition_of_three
from ocsg.ui.learn.in_depth.plan_count import why_not_try_all
from ocsg.ui.learn.nodes import Node, button, card, column, el, row
from ocsg.ui.learn.place import Place, tensor_from, tensor_text
from ocsg.ui.learn.shared_results import SharedResult
from ocsg.ui.learn.slices import Slices, name
from ocsg.ui.learn.slide import Lesson, Slide, waiting
from ocsg.ui.learn.tables import accounts, problem_tables, table


def best_plans(instance: Instance) -> SharedResult[Optima]:
    return SharedResult(optima, ("search", "exact"), (instance,))


def standing(solution: Solution) -> str:
    return "proved optimum" if solution.proved_optimal else "best known value"


def _slides(instance: Instance, place: Place) -> list[Slide]:
    shared = best_plans(instance).result
    best = shared and shared.labelled_as(instance)
    cast = Slide(
        "Who should work on what?",
        "Agents hold resources. Tasks need resources and pay a reward. The agents who serve a task "
        "together are its coalition. We look for the coalitions that earn the most in all.",
        problem_tables(instance),
        instance.description or "Press Next, or the → key, to go on.",
    )
    if best is None:
        one, *both = [waiting("The best plans", "They are being worked out for this problem.")] * 3
    else:
        one, *both = _one_coalition(best.overlapping), _disjoint(best), _overlapping(best)
    return [
        cast,
        one,
        coalition_of_three(instance),
        *both,
        _try_it(instance, place, best),
        why_not_try_all(instance),
    ]


def _one_coalition(plan: Solution) -> Slide:
    instance, books = plan.instance, plan.score
    task = int(np.argmax(books.served * (1 + books.members.sum(axis=0))))
    title, members = instance.tasks[task], np.flatnonzero(books.members[:, task])
    rule = (
        "A coalition earns its task's reward, less the cost of the units given, less a "
        "communication cost for each pair of members."
    )
    if not books.served[task]:
        note = "Here no task can be served at a gain."
        return Slide("What a coalition is worth", f"{rule} {note}", problem_tables(instance))
    given, money = plan.contributions[:, task], instance.money
    gifts = [[name(instance.agents[i]), *map(str, given[i])] for i in members]
    needs = ["Needs", *map(str, instance.demand[task])]
    sums = [
        ["Reward", "", money(books.reward[task])],
        ["− Units", amounts(instance, instance.demand[task]), money(books.resource_cost[task])],
        [
            "− Pairs",
            listed(_pairs(instance, members), 3) or "no pair",
            money(books.communication_cost[task]),
        ],
        ["= Value", "(0 if it were a loss)", money(books.values[task])],
    ]
    head = ["", *map(name, instance.resources)]
    return Slide(
        "What a coalition is worth",
        f"{rule} Here {title} is served by "
        f"{named(instance.agents, books.members[:, task]) or 'nobody, as it needs nothing'}.",
        row(
            card(f"Who gives {title} what", table(head, [*gifts, needs], "totalled")),
            card("Its value, equation (1)", table(["", "", ""], sums, "totalled")),
        ),
        "Every extra member adds pairs, so small coalitions are cheap. A plan is worth the sum of "
        "its coalitions. These lessons follow a paper by Gui and others (2018), and number "
        "equations as it does.",
    )


def _pairs(instance: Instance, agents: Ints) -> list[str]:
    return [
        f"{instance.agents[i]}–{instance.agents[h]} {instance.money(instance.communication[i, h])}"
        for i, h in combinations(agents, 2)
    ]


def _plan_picture(plan: Solution) -> Node:
    instance = plan.instance
    idle = el("p", f"Left unused: {amounts(instance, plan.remainders.sum(axis=0))}.")
    books = card(
        f"The {standing(plan)}: {instance.money(plan.value)}",
        accounts(instance, plan.contributions),
        idle,
    )
    return row(links(instance, plan.contributions), books)


def _disjoint(best: Optima) -> Slide:
    plan, gain = best.disjoint, best.overlapping.value - best.disjoint.value
    pays, money = _pays(best), plan.instance.money
    outcome = f"It rises by {money(gain)}." if pays else "Here it stays the same."
    unused = "Look at what is left unused, and at what the tasks need."
    return Slide(
        "First, without overlap",
        "Suppose that each agent may join only one coalition. Whatever that coalition does not "
        f"need is wasted. The best such plan{'' if plan.proved_optimal else ' found'} serves "
        f"{plan.score.served.sum()} of "
        f"{counted(len(plan.instance.tasks), 'task')} and is worth {money(plan.value)}.",
        _plan_picture(plan),
        Question(
            "Now let an agent join several coalitions. What does the best value do?",
            (
                QuizOption(
                    "Falls", False, "This plan is still allowed, so the best cannot be worse."
                ),
                QuizOption("Stays", not pays, unused if pays else f"No leftover helps. {outcome}"),
                QuizOption(
                    "Rises", pays, f"Leftovers now serve other tasks. {outcome}" if pays else unused
                ),
            ),
        ),
    )


def _pays(best: Optima) -> bool:
    return best.overlapping.value > best.disjoint.value * (1 + 1e-9)


def _overlapping(best: Optima) -> Slide:
    plan, instance = best.overlapping, best.overlapping.instance
    money = instance.money
    if _pays(best):
        text = (
            f"With {named(instance.agents, plan.score.members.sum(axis=1) > 1)} in more than one "
            f"coalition, the same resources serve {counted(plan.score.served.sum(), 'task')}. "
            f"The value rises from {money(best.disjoint.value)} to {money(plan.value)}."
        )
    else:
        text = (
            f"Here overlap adds nothing: the {standing(plan)} is still {money(plan.value)}. "
            "It pays when what one coalition leaves over is just what another lacks."
        )
    return Slide(
        "Then, with overlap",
        text,
        _plan_picture(plan),
        "The price is a harder question: not only who joins which coalition, but how much each "
        "member gives to each. That is overlapping coalition structure generation.",
    )


def _try_it(instance: Instance, place: Place, best: Optima | None) -> Slide:
    draft = tensor_from(place.draft, instance.shape)
    if draft is None:
        draft = np.zeros(instance.shape, np.int64)
    mended = trace_repair(instance, draft, random_tensor(instance, place.seed)[1])[-1].tensor
    actions = [
        button("Repair", style="primary", draft=tensor_text(mended)),
        button("Watch it being repaired", lesson="repair", tensor=tensor_text(draft), step=1),
        button("Clear", draft=""),
    ]
    if best:
        answer = tensor_text(best.overlapping.contributions)
        actions.append(button("Show the best plan", draft=answer))
    pairs = listed(_pairs(instance, np.arange(len(instance.agents))), 10)
    books = card(
        "Your plan's value",
        accounts(instance, draft, with_members=False),
        el("p.hint.pairs", f"Pairs cost: {pairs}.") if pairs else None,
    )
    return Slide(
        "Try it yourself",
        _verdict(instance, draft, best),
        column(row(Slices(instance, draft, typed_into="draft").draw(), books), row(actions)),
        "“Over” is a conflict: an agent gives more than it holds. “Short” and “extra” are a task's "
        "distance from its needs. Repair is the paper's way to mend all three.",
    )


def _verdict(instance: Instance, draft: Ints, best: Optima | None) -> str:
    money = instance.money
    goal = best and f"the {standing(best.overlapping)}, {money(best.overlapping.value)}"
    if not draft.any():
        return (
            "Type in the cells how much each agent gives each task. Give a task exactly what it "
            "needs, and take no more than an agent holds."
            + (f" Can you reach {goal}?" if goal else "")
        )
    if (faults := faults_of(instance, draft)).found:
        return f"Not valid yet: {listed(faults.found, 3)}. Mend it by hand, or press Repair."
    value = score(instance, draft).total
    verdict = f"Your plan is valid, and worth {money(value)}."
    if best is None:
        return verdict
    if (gap := best.overlapping.value - value) <= 1e-9 * value:
        return f"{verdict} That reaches {goal}. Well done!"
    return f"{verdict} That is {money(gap)} below {goal}. Can you do better?"


LESSON = Lesson("The problem", _slides, background=lambda instance: [best_plans(instance)])
