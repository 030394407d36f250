"""The compound move: flip a variable, then mend each row that this breaks with a further flip.

The constraints alone shape the move. In a one-hot row it moves the 1; in a cardinality row it is
an exchange; in a knapsack it takes out items until the new one fits; in an assignment it swaps
two items or rotates several; along implications it propagates.
"""

import numpy as np

from solver.explicit.kernels.arrays import (
    BROKEN,
    LENGTH,
    LONGEST_CHAIN,
    QUEUED,
    Constraints,
    Couplings,
    Walk,
)
from solver.explicit.kernels.trial import cost_change, excess, penalty_change, try_flip
from solver.jit import inline
from solver.rng import below, bits, exponential

SHORT_CHAIN = 4
"""Enough for a swap in an assignment."""
_FEW, _MANY = 3, 128


@inline
def random_limit(walk: Walk) -> int:
    """Each doubling is half as likely, so every length gets a like share of the time."""
    limit, coins = SHORT_CHAIN, bits(walk.rng)
    while coins & 1 and limit < LONGEST_CHAIN:
        limit, coins = 2 * limit, coins >> 1
    return limit


@inline
def try_chain(
    couplings: Couplings,
    rows: Constraints,
    walk: Walk,
    i: int,
    limit: int | np.int64,
    temperature: float,
    threshold: float,
    strict: np.bool_,
) -> tuple[bool, float, int]:
    """Extend a trial from x_i until its penalised change is under the threshold.

    `strict` takes L_k to its limit: any fall in the penalties passes, and no rise does. Gives
    whether it passed, the change in cost and that in broken rows. The caller keeps or undoes it.
    Constants come as NumPy scalars, or Numba would compile this again for each value.
    """
    cost, added, removed, broken, head = 0.0, 0.0, 0.0, 0, 0
    while True:
        cost += cost_change(couplings, walk, i)
        more, less, newly_broken = try_flip(rows, walk, i)
        added, removed, broken = added + more, removed + less, broken + newly_broken
        if not strict:
            passed = cost + (added - removed) < threshold
        elif walk.counts[BROKEN] == 0:
            passed = broken == 0 and cost < threshold
        elif abs(added - removed) > 1e-13 * added:
            passed = added < removed
        else:
            passed = cost < threshold
        if passed or walk.counts[LENGTH] == limit:
            return passed, cost, broken
        while head < walk.counts[QUEUED]:
            k = walk.queue[head]
            if excess(rows, k, walk.activity[k]) > 0:
                break
            head += 1
        if head == walk.counts[QUEUED]:
            return False, cost, broken
        # With several rows open, one flip may mend them all, and is worth a wider look.
        i = mending_flip(rows, walk, walk.queue[head], _MANY if broken > 1 else _FEW, temperature)
        if i < 0:
            return False, cost, broken


@inline
def mending_flip(rows: Constraints, walk: Walk, k: int, looks: int, temperature: float) -> int:
    """The best of some flips that bring row k nearer to holding, or -1."""
    over = walk.activity[k] > rows.upper[k]
    first, end = np.int64(rows.members[k]), np.int64(rows.members[k + 1])
    if not rows.curved[k]:
        first, end = (first, np.int64(walk.split[k])) if over else (np.int64(walk.split[k]), end)
    chosen, least = -1, np.inf
    at = first + below(walk.rng, int(end - first))
    for _ in range(min(int(end - first), 2 * _MANY)):
        entry = walk.member[np.uint64(at)]
        at = first if at + 1 == end else at + 1
        i = rows.variable[entry]
        direction = 1.0 - 2.0 * walk.x[i]
        step = direction * walk.slope[entry]
        if walk.moved[i] or step == 0 or (step > 0) == over:
            continue
        if end - first == 1:
            return np.int64(i)  # type: ignore[return-value]
        price = direction * walk.field[i] + penalty_change(rows, walk, i)
        price -= temperature * exponential(walk.rng)
        if price < least:
            chosen, least = np.int64(i), price  # type: ignore[assignment]
        looks -= 1
        if looks == 0:
            break
    return chosen
