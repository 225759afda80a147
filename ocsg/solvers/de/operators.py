"""Initialisation, mutation and crossover: equations (7), (4) and (5) of Gui et al. 2018."""

import numpy as np

from ocsg.solvers.compiled.casts import narrow
from ocsg.solvers.compiled.draws import below, subkey, uniform
from ocsg.solvers.compiled.kernel import inlined, kernel
from ocsg.solvers.plans.problem import Genes


@kernel
def trial_keys(seed: int, generation: int, slot: int) -> tuple[int, int, int]:
    """The keys behind one individual: for its donors, its genes' draws, and its repair."""
    key = subkey(subkey(subkey(seed, 0), generation), slot)
    return subkey(key, 0), subkey(key, 1), subkey(key, 2)


@inlined
def randomise(genes: Genes, limits: Genes, key: int) -> None:
    """Equation (7), on flat arrays."""
    for gene in range(len(genes)):
        genes[gene] = below(key, gene, limits[gene] + 1)


@kernel
def pick_donors(key: int, target: int, population: int) -> tuple[int, int, int]:
    """Three individuals, unlike each other and the target."""
    first = second = third = target
    draw = 0
    while first == target:
        first, draw = below(key, draw, population), draw + 1
    while second in (target, first):
        second, draw = below(key, draw, population), draw + 1
    while third in (target, first, second):
        third, draw = below(key, draw, population), draw + 1
    return first, second, third


@kernel
def mutant_gene(first: int, second: int, third: int, f: float, limit: int) -> int:
    """Equation (4), rounded (halves to even) and clipped to the range of (7)."""
    return narrow(min(max(np.rint(first + f * (second - third)), 0.0), float(limit)))


@kernel
def takes_mutant(key: int, gene: int, cr: float) -> bool:
    """Equation (5). `gene` is the position in the flattened genes."""
    return uniform(key, gene) <= cr


@inlined
def build_trial(
    trial: Genes,
    parents: Genes,
    target: int,
    limits: Genes,
    f: float,
    cr: float,
    donor_key: int,
    gene_key: int,
) -> None:
    """Mutate and cross over, on flat arrays; `parents` has a row per individual."""
    donors = pick_donors(donor_key, target, len(parents))
    own, first, second, third = (
        parents[target],
        parents[donors[0]],
        parents[donors[1]],
        parents[donors[2]],
    )
    for gene in range(len(trial)):
        mutant = mutant_gene(first[gene], second[gene], third[gene], f, limits[gene])
        kept = own[gene]
        trial[gene] = mutant if takes_mutant(gene_key, gene, cr) else kept
