"""The compiled solver's random draws, in the form that the plain transcription asks for."""

from ocsg.solvers.compiled.draws import subkey, uniform
from ocsg.solvers.de.fast_repair import lot
from ocsg.solvers.de.operators import pick_donors, trial_keys


class CompiledDraws:
    def __init__(self, shape, seed=0, keys=(0, 0, 0)):
        self.shape, self.seed = shape, seed
        self.donor_key, self.gene_key, self.repair_key = keys

    def for_individual(self, generation, slot):
        return CompiledDraws(self.shape, self.seed, trial_keys(self.seed, generation, slot))

    def task_order(self, m):
        order = list(range(m))
        for task in range(m):
            place = ((subkey(subkey(self.repair_key, 0), task) >> 31) * (task + 1)) >> 32
            order[task], order[place] = order[place], task
        return order

    def lot(self, i, j, k):
        return lot(self.repair_key, j, k, i)

    def uniform(self, i, j, k):
        n, _, r = self.shape
        return uniform(self.gene_key, (j * r + k) * n + i)

    def donors(self, slot, size):
        return pick_donors(self.donor_key, slot, size)
