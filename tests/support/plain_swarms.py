"""The two swarms as docs/baselines.md words them, in plain Python and with every choice.

Only the random draws are shared with the compiled code. A plan is w[task][resource][agent].
"""

import math
from itertools import combinations

import numpy as np

from ocsg.solvers.compiled.draws import below, subkey, uniform
from ocsg.solvers.de.operators import trial_keys
from ocsg.solvers.population.swarm import pull
from tests.support.compiled_draws import CompiledDraws


class Stock:
    """A plan in the making, and what its agents have left."""

    def __init__(self, instance):
        self.n, self.m, self.r = instance.shape
        self.demand, self.left = instance.demand.tolist(), instance.capacity.T.tolist()
        self.unpromised = [sum(row) for row in self.left]
        self.w = [[[0] * self.n for _ in range(self.r)] for _ in range(self.m)]

    def promise(self, j):
        after = [have - need for have, need in zip(self.unpromised, self.demand[j], strict=True)]
        if min(after) >= 0:
            self.unpromised = after
        return min(after) >= 0

    def lack(self, j, k):
        return self.demand[j][k] - sum(self.w[j][k])

    def members(self, j):
        return [i for i in range(self.n) if any(row[i] for row in self.w[j])]

    def move(self, i, j, k, amount):
        self.w[j][k][i] += amount
        self.left[k][i] -= amount

    def give_in_turn(self, agents, j):
        for i in agents:
            for k in range(self.r):
                self.move(i, j, k, min(self.left[k][i], self.lack(j, k)))

    def give_in_proportion(self, agents, j):
        for k in range(self.r):
            givers = [i for i in sorted(agents) if self.left[k][i]]
            for place, i in enumerate(givers):
                held = sum(self.left[k][later] for later in givers[place:])
                owed = min(self.lack(j, k), held)
                self.move(i, j, k, (2 * owed * self.left[k][i] + held) // (2 * held))


def value(instance, w):
    total = 0
    for j, given in enumerate(np.array(w)):
        if (given.sum(axis=1) == instance.demand[j]).all():
            members = np.flatnonzero(given.any(axis=0))
            talk = sum(instance.communication[a, b] for a, b in combinations(members, 2))
            total += max(0, instance.reward[j] - (given.T * instance.unit_cost).sum() - talk)
    return total


def virtual_repair(instance, bits, key, settings):
    stock, order = Stock(instance), list(range(len(bits)))
    for j in range(stock.m * (not settings.fixed_order)):
        place = below(key, j, j + 1)
        order[j], order[place] = order[place], j
    ask = stock.give_in_proportion if settings.proportional else stock.give_in_turn
    virtual, waiting = [], []

    def listed(j):
        barred = virtual if settings.listed_once else []
        return [i for i in range(stock.n) if bits[j][i] and i not in barred]

    for j in order:
        team = listed(j)
        if all(sum(stock.left[k][i] for i in team) >= stock.lack(j, k) for k in range(stock.r)):
            stock.promise(j)
            ask(team, j)
            virtual += [i for i in team if i not in virtual]
        else:
            waiting.append(j)
    last_resort = virtual + [i for i in range(stock.n) if i not in virtual]
    for j in filter(stock.promise, waiting):
        ask(sorted({*listed(j), *virtual}) if settings.draw_on_all else listed(j), j)
        stock.give_in_turn(last_resort, j)
        virtual += [i for i in stock.members(j) if i not in virtual]
    return stock


def continuous_repair(instance, tensor, key, settings):
    stock = Stock(instance)
    n, m, r = instance.shape
    drawn = CompiledDraws(instance.shape, keys=(0, 0, key)).task_order(m)
    order = list(range(m)) if settings.fixed_order else drawn
    if instance.shortage.any():
        covered = np.minimum(tensor.sum(axis=2), instance.demand).sum(axis=1)
        order.sort(key=lambda j: -covered[j] / max(instance.demand[j].sum(), 1))
    served = list(filter(stock.promise, order))
    for j in served:
        for k, i in np.ndindex(r, n):
            stock.move(i, j, k, min(int(tensor[j, k, i]), stock.left[k][i]))
        first = 0 if settings.fixed_order else below(key, j + 1, n)
        turns = [*range(first, n), *range(first)]
        for i in turns:
            if all(stock.w[j][k][i] <= max(-stock.lack(j, k), 0) for k in range(r)):
                for k in range(r):
                    stock.move(i, j, k, -stock.w[j][k][i])
        for k in range(r):
            while stock.lack(j, k) < 0:
                share = max(1, -stock.lack(j, k) // np.count_nonzero(stock.w[j][k]))
                for i in turns:
                    stock.move(i, j, k, -min(share, stock.w[j][k][i], -stock.lack(j, k)))
    for j in served:
        if settings.mend_by_all:
            stock.give_in_proportion(range(n), j)
        else:
            stock.give_in_turn([*stock.members(j), *range(n)], j)
    return stock


class Flock:
    def __init__(self, size, dimensions):
        self.x, self.best_x = np.zeros((2, size, dimensions), int)
        self.v = np.zeros((size, dimensions), np.float32)
        self.best = np.full(size, -math.inf)

    def speeds(self, p, key, settings, top):
        x, own, leader = self.x[p], self.best_x[p], self.best_x[self.best.argmax()]
        pulls = np.array([pull(key, d, own[d] - x[d], leader[d] - x[d]) for d in range(len(x))])
        kept = settings.inertia * self.v[p].astype(float)
        self.v[p] = speeds = np.clip(kept + settings.attraction * pulls, -top, top)
        return speeds

    def remember(self, p, worth, *, strict=False):
        if worth > self.best[p] or (worth == self.best[p] and not strict):
            self.best[p], self.best_x[p] = worth, self.x[p]


def virtual_coalition(instance, seed, settings):
    """Yields the particles' best values after each generation."""
    n, m, _ = instance.shape
    flock = Flock(settings.population, m * n)
    for generation in range(settings.generations + 1):
        for p in range(settings.population):
            pull_key, bit_key, repair_key = trial_keys(seed, generation, p)
            if generation:
                flock.speeds(p, pull_key, settings, settings.top_speed)
            chances = 1 / (1 + np.exp(-flock.v[p].astype(float)))
            flock.x[p] = [uniform(bit_key, d) < chance for d, chance in enumerate(chances)]
            w = virtual_repair(instance, flock.x[p].reshape(m, n), repair_key, settings).w
            if not settings.keep_position:
                flock.x[p] = np.any(w, axis=1).ravel()
            flock.remember(p, value(instance, w))
        yield flock.best.copy()


def continuous_swarm(instance, seed, settings):
    """Yields the particles' best values after each generation, up to the first restart."""
    n, m, r = instance.shape
    tops = np.minimum(instance.capacity.T[None], instance.demand[:, :, None]).ravel()
    flock = Flock(settings.population, m * r * n)
    for generation in range(min(settings.generations, settings.patience) + 1):
        for p in range(settings.population):
            member_key, gene_key, repair_key = trial_keys(seed, generation, p)
            if generation:
                moved = flock.x[p] + flock.speeds(p, gene_key, settings, tops)
                flock.x[p] = np.clip(np.rint(moved), 0, tops)
            else:
                for d, (j, _, i) in enumerate(np.ndindex(m, r, n)):
                    joins = subkey(member_key, j * n + i) % 2
                    flock.x[p, d] = joins * below(gene_key, d, tops[d] + 1)
            w = continuous_repair(instance, flock.x[p].reshape(m, r, n), repair_key, settings).w
            if not settings.keep_position:
                flock.x[p] = np.ravel(w)
            flock.remember(p, value(instance, w), strict=settings.strict_best)
        yield flock.best.copy()
