"""The loops that offer a chain to each variable in turn."""

import numpy as np

from solver.explicit.kernels.arrays import (
    CALM,
    CURSOR,
    LONGEST_CHAIN,
    Bytes,
    Constraints,
    Couplings,
    Floats,
    Indices,
    Walk,
)
from solver.explicit.kernels.chain import SHORT_CHAIN, random_limit, try_chain
from solver.explicit.kernels.flip import remember
from solver.explicit.kernels.penalties import adapt_penalties
from solver.explicit.kernels.trial import keep, penalty_change, try_flip, undo
from solver.jit import inline, kernel
from solver.rng import below, exponential


@kernel
def anneal_chains(
    couplings: Couplings, rows: Constraints, walk: Walk, work: int, temperature: float, rate: float
) -> None:
    for _ in range(work):
        i = _advance(walk)
        if i == 0:
            adapt_penalties(rows, walk, rate)
        threshold = temperature * exponential(walk.rng)
        passed, _cost, broken = try_chain(
            couplings, rows, walk, i, random_limit(walk), temperature, threshold, np.bool_(False)
        )
        if passed:
            keep(couplings, rows, walk, broken)
            remember(walk, False)
        else:
            undo(rows, walk)


@kernel
def descend(
    couplings: Couplings, rows: Constraints, walk: Walk, work: int, rounding: float
) -> bool:
    """The threshold descent, with L_k at its limit. True once a whole sweep changes nothing."""
    for _ in range(work):
        if walk.counts[CALM] >= len(walk.x):
            break
        i = _advance(walk)
        passed, _cost, broken = try_chain(
            couplings, rows, walk, i, np.int64(SHORT_CHAIN), 0.0, -rounding, np.bool_(True)
        )
        if not passed and walk.x[i] and walk.field[i] >= 0:
            # θ_i = 0 gives x_i = 0, by (13).
            undo(rows, walk)
            added, removed, broken = try_flip(rows, walk, i)
            passed = added == removed
        if passed:
            keep(couplings, rows, walk, broken)
            remember(walk, True)
            walk.counts[CALM] = 0
        else:
            undo(rows, walk)
            walk.counts[CALM] += 1
    return bool(walk.counts[CALM] >= len(walk.x))


@kernel
def sample_changes(couplings: Couplings, rows: Constraints, walk: Walk, changes: Floats) -> None:
    """The change in cost of some random moves that add no penalty; 0 where none was found."""
    for at in range(len(changes)):
        i = below(walk.rng, len(walk.x))
        passed, cost, _broken = try_chain(
            couplings, rows, walk, i, np.int64(LONGEST_CHAIN), 0.0, np.inf, np.bool_(True)
        )
        changes[at] = cost if passed else 0.0
        undo(rows, walk)


@kernel
def move_to(couplings: Couplings, rows: Constraints, walk: Walk, x: Bytes) -> None:
    for i in range(len(x)):
        if walk.x[i] != x[i]:
            keep(couplings, rows, walk, try_flip(rows, walk, i)[2])
    remember(walk, False)


@kernel
def complete(couplings: Couplings, rows: Constraints, walk: Walk, order: Indices) -> None:
    """Flip each of these variables in turn, if that lowers the penalties."""
    for i in order:
        if penalty_change(rows, walk, i) < 0:
            keep(couplings, rows, walk, try_flip(rows, walk, i)[2])
    remember(walk, False)


@inline
def _advance(walk: Walk) -> int:
    i = walk.counts[CURSOR]
    walk.counts[CURSOR] = i + 1 if i + 1 < len(walk.x) else 0
    return i  # type: ignore[no-any-return]
