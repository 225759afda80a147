"""The mixed-integer program (MILP): which tasks are served, by whom, and with how much.

Communication is added in one of two ways. `charge_pairs` allows every plan, but its bound is weak.
`charge_coalitions` allows only listed coalitions, and is much tighter.
"""

import math

import numpy as np

from ocsg.model.arrays import Flags, Floats, Ints
from ocsg.solvers.exact.incumbent import Incumbent
from ocsg.solvers.exact.prices import Prices
from ocsg.solvers.exact.relaxation import Relaxation
from ocsg.solvers.highs import Program

# The search's plan is hard to beat, so HiGHS's time is better spent on the bound.
_NO_HEURISTICS = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


# A price cut's coefficients are rounded up to whole multiples of 1 / _CUT_STEPS of the largest.
# Coarser steps weaken the cut, and finer ones come near HiGHS's tolerances. Dividing by
# _CUT_DIVISOR then puts them between about a thousandth and a thousand.
_CUT_STEPS, _CUT_DIVISOR = 2**20, 2**10


class Formulation:
    """The MILP for one problem, at first without communication costs.

    A task's value is never below 0, but the model needs no such clamp: a task that would make a
    loss is left unserved, which also gives 0.
    """

    def __init__(self, problem: Relaxation) -> None:
        self.problem = problem
        self.program = program = Program(**_NO_HEURISTICS)
        usable, demand = problem.usable, problem.demand
        self.served = served = program.add_columns(problem.reward, whole=True)
        # The amounts need not be declared whole: for fixed members they are flows, and a flow
        # problem with whole limits has a whole optimum.
        self.gives = gives = program.add_columns(-problem.unit_cost[:, None], usable)
        received = (1, gives.transpose(1, 2, 0))
        program.add_rows(received, (-demand[..., None], served[:, None, None]), low=0, high=0)
        program.add_rows((1, gives.transpose(0, 2, 1)), high=problem.capacity)
        # These follow from the rest, but HiGHS finds its knapsack cuts only when it sees them.
        program.add_rows((demand.T, served), high=problem.capacity.sum(axis=0))
        program.add_rows((1, served), high=problem.most_tasks)

        self._members_matter = problem.disjoint or problem.communication.any()
        if self._members_matter:
            self.member = member = program.add_columns(0, problem.useful, whole=True)
            membership = (-usable[..., None], member[..., None, None])
            program.add_rows((1, gives[..., None]), membership, high=0)
            program.add_rows((1, member[..., None]), (-1, served[:, None]), high=0)
            fewest = (-problem.fewest_members[:, None], served[:, None])
            program.add_rows((1, member.T), fewest, low=0)
            if problem.disjoint:
                program.add_rows((1, member), high=1)

    def charge_pairs(self, prices: Prices | None) -> None:
        """Charge for communication by a column per task and pair of agents, which is 1 if both are
        members. Every plan remains possible."""
        problem, program, member = self.problem, self.program, self.member
        agents, tasks = member.shape
        first, second = np.triu_indices(agents, 1)
        links = problem.communication[first, second]
        pairs = program.add_columns(np.tile(-links[:, None], tasks))
        both, one, other = (part[..., None] for part in (pairs, member[first], member[second]))
        program.add_rows((1, both), (-1, one), (-1, other), (1, self.served[:, None]), low=0)
        program.add_rows((1, both), (-1, one), high=0)
        program.add_rows((1, both), (-1, other), high=0)

        pair_with = np.zeros((agents, tasks, agents), dtype=np.int64)
        pair_with[first, :, second] = pair_with[second, :, first] = pairs
        others = ~np.eye(agents, dtype=bool)[:, None]
        # The strengthening cut: a member's partners must hold what it does not give itself.
        program.add_rows(
            (problem.usable.transpose(1, 2, 0) * others[:, None], pair_with[:, :, None]),
            (1, self.gives[..., None]),
            (-problem.demand[..., None], member[..., None, None]),
            low=0,
        )
        partners = (-_fewest_partners(problem)[..., None], member[..., None])
        program.add_rows((others, pair_with), partners, low=0)
        if prices:
            # No coalition is cheaper at these prices than the cheapest one.
            for task, cheapest in enumerate(prices.cheapest):
                costs = (links, pairs[:, task]), (prices.member, member[:, task])
                self._add_price_cut(task, prices, *costs, (-cheapest, self.served[task, None]))

    def charge_coalitions(self, catalogue: list[Flags], prices: Prices) -> None:
        """Charge for communication by a column per task and listed coalition, of which a served
        task picks one. Only plans made of listed coalitions remain possible."""
        problem, program = self.problem, self.program
        for task, (coalitions, usable) in enumerate(
            zip(catalogue, problem.usable.transpose(1, 0, 2), strict=True)
        ):
            talk = problem.talk(coalitions)
            chosen = program.add_columns(-talk, whole=True)
            program.add_rows((1, chosen), (-1, self.served[task, None]), low=0, high=0)
            program.add_rows(
                (coalitions.T, chosen), (-1, self.member[:, task, None]), low=0, high=0
            )
            # Each member must give what the others cannot.
            spare = coalitions @ usable - problem.demand[task]
            least = np.maximum(usable[..., None] - spare.T, 0) * coalitions.T[:, None]
            program.add_rows((-least, chosen), (1, self.gives[:, task, :, None]), low=0)
            amounts = problem.cheapest_amounts(task, coalitions, prices.amount)
            self._add_price_cut(task, prices, (-np.tensordot(amounts, prices.amount), chosen))

    def solve(self, best: Incumbent, holds_plans_above: float = -math.inf) -> None:
        """Solve the MILP, and offer its plans and bounds to `best`.

        The model is only known to contain the plans worth more than `holds_plans_above`, so no
        bound below that is claimed.

        Every solution is scored again on the true numbers. Tolerances or rounded amounts can make
        one look better than it is, and the bound then stays above the best value. Such solutions
        are ruled out, and the MILP is solved again.
        """
        seen: dict[bytes, tuple[Flags, Flags, bool]] = {}

        def examine(values: Floats) -> None:
            served, members = self._choice(values)
            key = served.tobytes() + members.tobytes()
            if key not in seen:
                seen[key] = served, members, best.offer_choice(served, members)

        gap = max(self.problem.least_gain, 0.0)
        while not best.proved:
            floor = max(best.target, holds_plans_above)
            self.program.solve_whole(floor, gap, examine, best.offer_bound)
            if not seen or best.has_bound(floor):
                return
            while seen:
                self._exclude(*seen.popitem()[1])

    def _choice(self, values: Floats) -> tuple[Flags, Flags]:
        """A solution's served tasks, and who may give to each (agents x tasks)."""
        served = values[self.served] > 0.5
        allowed = values[self.member] > 0.5 if self._members_matter else self.problem.useful
        return served, allowed & served

    def _exclude(self, served: Flags, members: Flags, feasible: bool) -> None:
        """Rule out a choice that has been scored exactly. If it cannot be supplied, neither can
        one that keeps its tasks and gives them no further member."""
        taken, left = [self.served[served]], [self.served[~served & feasible]]
        if self._members_matter:
            taken.append(self.member[members & feasible])
            left.append(self.member[~members & served])
        ones, zeros = np.concatenate(taken), np.concatenate(left)
        self.program.add_rows((1, ones), (-1, zeros), high=len(ones) - 1)

    def _add_price_cut(self, task: int, prices: Prices, *terms: tuple[Floats, Ints]) -> None:
        """Add a row: the cost of the task's amounts at these prices, plus the `terms`, is at least
        0. These rows make the MILP's first bound as good as that of the prices."""
        terms = ((prices.amount.ravel(), self.gives[:, task].ravel()), *terms)
        scale = max(1.0, *(np.abs(values).max(initial=0) for values, _ in terms))
        # HiGHS would drop a tiny coefficient, which could cut off plans. Rounding up cannot.
        rounded = [
            (np.ceil(values / scale * _CUT_STEPS) / _CUT_DIVISOR, columns)
            for values, columns in terms
        ]
        self.program.add_rows(*rounded, low=0)


def _fewest_partners(problem: Relaxation) -> Ints:
    """Agents x tasks: how many others it takes, at the least, to hold the rest of the demand."""
    usable = problem.usable
    largest_first = np.sort(usable, axis=0)[::-1]
    held_by_fewer = largest_first.cumsum(axis=0) - largest_first
    needed = (held_by_fewer < (problem.demand - usable)[:, None]).sum(axis=1).max(axis=-1)
    return np.maximum(needed, problem.fewest_members - 1)
