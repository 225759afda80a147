"""Gui et al. 2018, sections 3.1 to 3.4, transcribed step by step in plain Python.

A tensor is nested lists w[i][j][k], and the letters are the paper's. Chance comes from a `draws`
object, so that a test can hand it the compiled solver's draws and demand the very same result.
"""

import random
from itertools import combinations


class Problem:
    def __init__(self, instance):
        self.n, self.m, self.r = instance.shape
        self.b, self.d = instance.capacity.tolist(), instance.demand.tolist()
        self.reward, self.unit_cost = instance.reward.tolist(), instance.unit_cost.tolist()
        self.link = instance.communication.tolist()

    def tensor(self, gene):
        return [
            [[gene(i, j, k) for k in range(self.r)] for j in range(self.m)] for i in range(self.n)
        ]

    def top(self, i, j, k):
        return min(self.b[i][k], self.d[j][k])


class PythonDraws:
    """Ordinary random numbers."""

    def __init__(self, seed):
        self.source = random.Random(seed)

    def for_individual(self, generation, slot):
        return self

    def task_order(self, m):
        return self.source.sample(range(m), m)

    def lot(self, i, j, k):
        return self.source.random()

    def uniform(self, i, j, k):
        return self.source.random()

    def donors(self, slot, size):
        return self.source.sample([other for other in range(size) if other != slot], 3)


def repair(problem, w, draws):
    n, r, b, d = problem.n, problem.r, problem.b, problem.d
    p = [list(row) for row in b]  # Step 1.
    for j in task_order(problem, w, draws):
        if any(sum(p[i][k] for i in range(n)) < d[j][k] for k in range(r)):
            for i in range(n):  # The extension: the remainders cannot cover this task.
                w[i][j] = [0] * r
            continue
        coalition, held = set(), [0] * r
        for i in range(n):  # Step 2.
            for k in range(r):
                w[i][j][k] = min(w[i][j][k], p[i][k]) if d[j][k] > 0 else 0
                if w[i][j][k] > 0:  # (8)
                    coalition.add(i)
                    held[k] += w[i][j][k]
                    p[i][k] -= w[i][j][k]
        for k in range(r):  # Step 3.
            while held[k] < d[j][k]:
                members = [i for i in coalition if p[i][k] > 0]  # (9)
                outsiders = [i for i in range(n) if w[i][j][k] == 0 and p[i][k] > 0]  # (10)
                _, _, i = min((-p[i][k], draws.lot(i, j, k), i) for i in members or outsiders)
                amount = min(p[i][k], d[j][k] - held[k])
                w[i][j][k] += amount
                p[i][k] -= amount
                held[k] += amount
                coalition.add(i)
            while held[k] > d[j][k]:  # (11)
                givers = [i for i in coalition if w[i][j][k] > 0]
                _, _, i = min((w[i][j][k], draws.lot(i, j, k), i) for i in givers)
                amount = min(held[k] - d[j][k], w[i][j][k])
                w[i][j][k] = max(0, d[j][k] + w[i][j][k] - held[k])
                p[i][k] += amount
                held[k] -= amount
    return w  # Step 4 is implied: `value` reads the members off the tensor.


def task_order(problem, w, draws):
    n, m, r, b, d = problem.n, problem.m, problem.r, problem.b, problem.d
    order = draws.task_order(m)
    if all(sum(row[k] for row in b) >= sum(row[k] for row in d) for k in range(r)):  # (3)
        return order

    def cover(j):
        covered = sum(min(sum(w[i][j][k] for i in range(n)), d[j][k]) for k in range(r))
        return covered / max(sum(d[j]), 1)

    return sorted(order, key=lambda j: -cover(j))


def value(problem, w):
    total = 0
    for j in range(problem.m):  # (2)
        coalition = [i for i in range(problem.n) if any(w[i][j])]
        if coalition or not any(problem.d[j]):  # (1)
            used = sum(
                w[i][j][k] * problem.unit_cost[i][k] for i in coalition for k in range(problem.r)
            )
            talk = sum(problem.link[i][h] for i, h in combinations(coalition, 2))
            total += max(0, problem.reward[j] - used - talk)
    return total


def initial(problem, draws):
    def gene(i, j, k):  # (7)
        return int(draws.uniform(i, j, k) * (problem.top(i, j, k) + 1))

    return problem.tensor(gene)


def trial(problem, population, slot, f, cr, draws):
    x1, x2, x3 = (population[donor] for donor in draws.donors(slot, len(population)))

    def gene(i, j, k):
        if draws.uniform(i, j, k) > cr:  # (5)
            return population[slot][i][j][k]
        mutant = x1[i][j][k] + f * (x2[i][j][k] - x3[i][j][k])  # (4)
        return min(max(round(mutant), 0), problem.top(i, j, k))

    return problem.tensor(gene)


def evolve(problem, draws, size=30, generations=500, f=0.6, cr=0.9):
    """Yields the population and its values after each generation, the random start included."""
    own = [draws.for_individual(0, slot) for slot in range(size)]
    population = [repair(problem, initial(problem, draw), draw) for draw in own]
    values = [value(problem, w) for w in population]
    yield population, values
    for generation in range(1, generations + 1):
        own = [draws.for_individual(generation, slot) for slot in range(size)]
        trials = [
            repair(problem, trial(problem, population, slot, f, cr, draw), draw)
            for slot, draw in enumerate(own)
        ]
        for slot, w in enumerate(trials):
            if (fitness := value(problem, w)) >= values[slot]:  # (6)
                population[slot], values[slot] = w, fitness
        yield population, values
