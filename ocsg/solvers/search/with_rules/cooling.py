"""One annealing from start to end, which leaves the best plan it met on the board."""

from typing import NamedTuple

import numpy as np

from ocsg.model.arrays import Flags, Floats
from ocsg.solvers.plans.plan import Work
from ocsg.solvers.search.with_rules.annealing import WORK_PER_MOVE, Annealing, anneal
from ocsg.solvers.search.with_rules.board import BARRED, FREE, PINNED, Board
from ocsg.solvers.search.with_rules.schedule import Scales, course_for, mix_of_moves
from ocsg.solvers.search.with_rules.seating import arrange

# A run can only pause or stop between calls of a kernel. This much work takes a few milliseconds.
_WORK_PER_CALL = 16_384 * WORK_PER_MOVE
# Penalties are raised by this factor until no unit is missing. Going straight to the highest would
# leave its rounding errors in the prices.
_PENALTY_STEP = 100


class Seating(NamedTuple):
    members: Flags  # tasks x agents. An annealing must start within the limits on both.
    served: Flags


class Annealer:
    def __init__(self, board: Board, scales: Scales, rng: np.random.Generator) -> None:
        self.board, self.scales, self.rng = board, scales, rng
        self._mixes = [mix_of_moves(board, choosing_tasks=choosing) for choosing in (False, True)]

    @property
    def has_choices(self) -> bool:
        """If not, the cheapest flow is the best plan."""
        return len(self._mixes[True]) > 0

    @property
    def seating(self) -> Seating:
        return Seating(self.board.seats.taken.copy(), self.board.tasks.served.copy())

    def filled(self, seating: Seating) -> Work[bool]:
        """Put the seating on the board as it is. Whether its members can meet the demand."""
        return self._completed(seating, self.scales.first_penalty)

    def annealed(
        self, start: Seating, iterations: int, melting: float, *, choosing_tasks: bool
    ) -> Work[bool]:
        """Whether it ends with a valid plan."""
        board, flow_books = self.board, self.board.network.books[0]
        kinds, seating, penalty = self._mixes[choosing_tasks], start, self.scales.first_penalty
        focus = np.flatnonzero(start.served | (choosing_tasks & board.tasks.optional))
        if len(kinds) and len(focus):
            yield from self._arranged(start, penalty)
            course = course_for(board, self.scales, iterations, melting, self.rng)
            best = Seating(np.zeros_like(start.members), np.zeros_like(start.served))
            optional, short = np.flatnonzero(board.tasks.optional), np.zeros_like(focus)
            annealing = Annealing(course, kinds, focus, optional, short, penalty, *best)
            end = flow_books.work + iterations * WORK_PER_MOVE
            while (work := flow_books.work) < end:
                anneal(board, annealing, min(end, work + _WORK_PER_CALL))
                yield max(1, int(flow_books.work - work) // WORK_PER_MOVE)
            seating = best if course.best_cost[0] < np.inf else self.seating
            penalty = board.shortfall_arcs.cost.copy()
        return (yield from self._completed(seating, penalty))

    def _completed(self, seating: Seating, penalty: Floats) -> Work[bool]:
        """Find the amounts. Optional tasks give way, one by one, while units are missing."""
        board, highest = self.board, self.scales.highest_penalty
        while True:
            yield from self._arranged(seating, penalty)
            short = board.shortfall_arcs.flow.reshape(len(seating.served), -1).any(axis=1)
            optional = seating.served & board.tasks.optional
            if not short.any():
                return True
            if penalty.min() < highest:
                penalty = np.minimum(penalty * _PENALTY_STEP, highest)
            elif optional.any():
                served = seating.served.copy()
                likely = optional & short if (optional & short).any() else optional
                served[self.rng.choice(np.flatnonzero(likely))] = False
                seating = Seating(seating.members, served)
            else:
                return False

    def _arranged(self, seating: Seating, penalty: Floats) -> Work[None]:
        board, kind = self.board, self.board.seats.kind
        taken = (seating.members & seating.served[:, None] & (kind != BARRED)) | (kind == PINNED)
        taken |= (kind == FREE) & (taken.any(axis=0) | (board.agents.fixed_cost == 0))
        while not arrange(board, taken, seating.served, penalty, _WORK_PER_CALL):
            yield _WORK_PER_CALL // WORK_PER_MOVE
