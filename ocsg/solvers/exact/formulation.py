"""The mixed-integer program (MILP): which tasks are served, by whom, and with how much.

Communication is added in one of two ways. `charge_pairs` allows every plan, but its bound is weak.
`charge_coalitions` allows only listed coalitions, and is much tighter.
"""

import math
from typing import NamedTuple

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


class Selection(NamedTuple):
    """What a solution of the MILP decides. The amounts follow from it by a flow."""

    served: Flags
    members: Flags  # agents x tasks: who may give.
    used: Flags  # Per agent: its fixed cost is paid, or it has none.


class Formulation:
    """The MILP for one problem, at first without communication costs.

    An optional task's value is never below 0, but the model needs no such clamp: a task that would
    make a loss is left unserved, which also gives 0.
    """

    def __init__(self, problem: Relaxation, *, heuristics: bool = False) -> None:
        self.problem = problem
        self.program = program = Program(**({} if heuristics else _NO_HEURISTICS))
        demand = problem.demand
        self.served = served = program.add_columns(
            problem.reward, lower=problem.required, whole=True
        )
        # The amounts need not be declared whole: for fixed members they are flows, and a flow
        # problem with whole limits has a whole optimum.
        self.gives = gives = program.add_columns(-problem.price, problem.usable, lower=problem.pins)
        received = (1, gives.transpose(1, 2, 0))
        program.add_rows(received, (-demand[..., None], served[:, None, None]), low=0, high=0)
        self._add_agents()
        # These follow from the rest, but HiGHS finds its knapsack cuts only when it sees them.
        program.add_rows((demand.T, served), high=problem.capacity.sum(axis=0))
        program.add_rows((1, served), high=problem.most_tasks)
        self._add_members()

    def _add_agents(self) -> None:
        """A column per agent says whether it is used. If so, it gives within its holdings."""
        problem, program, gives = self.problem, self.program, self.gives
        always = (problem.fixed_cost == 0) | problem.pinned.any(axis=1)
        self.used = used = program.add_columns(-problem.fixed_cost, lower=always, whole=True)
        holdings = (-problem.capacity[..., None], used[:, None, None])
        program.add_rows((1, gives.transpose(0, 2, 1)), holdings, high=0)
        limited, largest = problem.has_total, problem.bulk.max()
        bulk = np.tile(problem.bulk / largest, len(problem.tasks))
        totals = (-problem.total[limited, None] / largest, used[limited, None])
        program.add_rows((bulk, gives.reshape(len(gives), -1)[limited]), totals, high=0)

    def _add_members(self) -> None:
        """A membership gets a column if it costs something or counts towards a limit. For any
        other, the column that says whether the agent is used stands in."""
        problem, program, used, served = self.problem, self.program, self.used, self.served
        useful, crowded = problem.useful, problem.max_members < problem.useful.sum(axis=0)
        self._costly = (problem.joining_cost > 0) | problem.communication.any()
        counts = useful & (crowded | problem.has_max_tasks[:, None] | self._costly)
        self._own = own = counts | problem.communication.any()  # Pairs need every column.
        self.member = member = np.tile(used[:, None], len(served))
        member[own] = program.add_columns(
            -problem.joining_cost[own], useful[own], lower=problem.pinned[own], whole=True
        )
        paid = (problem.fixed_cost > 0)[:, None]
        switched = useful & (own | paid)
        cells = switched[..., None] & (problem.usable > 0)
        switches = np.broadcast_to(member[..., None], cells.shape)[cells, None]
        most = problem.usable[cells, None]
        program.add_rows((1, self.gives[cells, None]), (-most, switches), high=0)
        limited = switched & (problem.total[:, None] < problem.usable @ problem.bulk)
        largest = problem.bulk.max()
        totals = (-problem.total[limited.nonzero()[0], None] / largest, member[limited, None])
        program.add_rows((problem.bulk / largest, self.gives[limited]), totals, high=0)

        program.add_rows((1, member[own, None]), (-1, served[own.nonzero()[1], None]), high=0)
        hired = counts & paid
        program.add_rows((1, member[hired, None]), (-1, used[hired.nonzero()[0], None]), high=0)
        fewest = (-problem.fewest_members[:, None], served[:, None])
        program.add_rows((useful.T, member.T), fewest, low=0)
        places = (-problem.max_members[crowded, None], served[crowded, None])
        program.add_rows((useful.T[crowded], member.T[crowded]), places, high=0)
        busy = problem.has_max_tasks
        jobs = (-problem.max_tasks[busy, None], used[busy, None])
        program.add_rows((useful[busy], member[busy]), jobs, high=0)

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
                costs = (links, pairs[:, task]), (prices.member[:, task], member[:, task])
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
            price = prices.amount[:, task]
            amounts = problem.cheapest_amounts(task, coalitions, price)
            self._add_price_cut(task, prices, (-np.tensordot(amounts, price), chosen))

    def solve(self, best: Incumbent, holds_plans_above: float = -math.inf) -> None:
        """Solve the MILP, and offer its plans and bounds to `best`.

        The model is only known to contain the plans worth more than `holds_plans_above`, so no
        bound below that is claimed.

        Every solution is scored again on the true numbers. Tolerances or rounded amounts can make
        one look better than it is, and the bound then stays above the best value. Such solutions
        are ruled out, and the MILP is solved again.
        """
        seen: dict[bytes, tuple[Selection, bool]] = {}

        def examine(values: Floats) -> None:
            selection = self.selection(values)
            key = b"".join(part.tobytes() for part in selection)
            if key not in seen:
                seen[key] = selection, best.offer_choice(selection.served, selection.members)

        gap = max(self.problem.least_gain, 0.0)
        while not best.proved:
            floor = max(best.target, holds_plans_above)
            self.program.solve_whole(floor, gap, examine, best.offer_bound)
            if not seen or best.has_bound(floor):
                return
            while seen:
                self.exclude(*seen.popitem()[1])

    def selection(self, values: Floats) -> Selection:
        served, members, used = (values[at] > 0.5 for at in (self.served, self.member, self.used))
        return Selection(served, members & self.problem.useful & served, used)

    def exclude(self, selection: Selection, feasible: bool) -> None:
        """Rule out a selection that has been scored exactly, and those that differ only by fewer
        members who cost nothing. If it cannot be supplied, neither can one that keeps its tasks and
        gives them no further member."""
        served, members, used = selection
        taken = [
            self.served[served],
            self.member[self._own & self._costly & members & feasible],
            self.used[(self.problem.fixed_cost > 0) & used & feasible],
        ]
        left = [
            self.served[~served & feasible],
            self.member[self._own & ~members & served],
            self.used[~used],
        ]
        ones, zeros = np.concatenate(taken), np.concatenate(left)
        self.program.add_rows((1, ones), (-1, zeros), high=len(ones) - 1)

    def _add_price_cut(self, task: int, prices: Prices, *terms: tuple[Floats, Ints]) -> None:
        """Add a row: the cost of the task's amounts at these prices, plus the `terms`, is at least
        0. These rows make the MILP's first bound as good as that of the prices."""
        terms = ((prices.amount[:, task].ravel(), self.gives[:, task].ravel()), *terms)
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
