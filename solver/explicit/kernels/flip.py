"""The single flip, and the annealing of a problem that has no constraints."""

import numpy as np

from solver.explicit.kernels.arrays import (
    BEST_BROKEN,
    BEST_COST,
    BROKEN,
    COST,
    CURSOR,
    TRAIL,
    Couplings,
    Floats,
    Walk,
)
from solver.jit import inline, kernel
from solver.rng import below

_BLOCK = 1024


def noise_table(seed: int) -> Floats:
    """Exponential noise in random order. Reading a stretch of it is cheaper than drawing."""
    steps = 16 * _BLOCK
    return np.random.default_rng(seed).permutation(-np.log((np.arange(steps) + 0.5) / steps))


@inline
def flip(couplings: Couplings, walk: Walk, i: int) -> None:
    """Flip x_i and bring the objective up to date. The constraints are the caller's to update."""
    direction = 1.0 - 2.0 * walk.x[i]
    walk.x[i] ^= 1
    walk.costs[COST] += direction * walk.field[i]
    for at in range(np.uint64(couplings.start[i]), np.uint64(couplings.start[i + 1])):
        walk.field[couplings.other[at]] += direction * couplings.value[at]
    if not walk.on_trail[i]:
        walk.on_trail[i] = True
        walk.trail[walk.counts[TRAIL]] = i
        walk.counts[TRAIL] += 1


@inline
def remember(walk: Walk, ties: bool) -> None:
    """Save the point if it is the best so far."""
    broken, cost = walk.counts[BROKEN], walk.costs[COST]
    if broken > walk.counts[BEST_BROKEN]:
        return
    least = walk.costs[BEST_COST]
    if broken < walk.counts[BEST_BROKEN] or cost < least or (ties and cost == least):
        for at in range(walk.counts[TRAIL]):
            i = walk.trail[at]
            walk.best[i] = walk.x[i]
            walk.on_trail[i] = False
        walk.counts[TRAIL] = 0
        walk.counts[BEST_BROKEN] = broken
        walk.costs[BEST_COST] = cost


@kernel
def anneal_flips(
    couplings: Couplings, walk: Walk, noise: Floats, work: int, temperature: float
) -> None:
    """Apply (14) to each variable in turn, with noise on its threshold."""
    size = len(walk.x)
    while work > 0:
        first = walk.counts[CURSOR]
        count = min(work, _BLOCK, size - first)
        offset = np.uint64(below(walk.rng, len(noise) - _BLOCK))
        for step in range(np.uint64(count)):
            i = np.uint64(first) + np.uint64(step)
            change = (1.0 - 2.0 * walk.x[i]) * walk.field[i]
            if change < temperature * noise[offset + np.uint64(step)]:
                flip(couplings, walk, np.uint32(i))  # type: ignore[arg-type]
                remember(walk, False)
        walk.counts[CURSOR] = (first + count) % size
        work -= count
