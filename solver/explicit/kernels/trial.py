"""Flips on trial: they update the constraints at once, and the objective only if they are kept."""

import numpy as np

from solver.explicit.kernels.arrays import (
    BROKEN,
    LENGTH,
    QUEUED,
    Constraints,
    Couplings,
    Walk,
)
from solver.explicit.kernels.flip import flip
from solver.jit import inline


@inline
def excess(rows: Constraints, k: int, activity: float) -> float:
    """|G_k·x + E_k + t_k| at the best slack t_k."""
    return float(max(rows.lower[k] - activity, activity - rows.upper[k], 0.0))


@inline
def penalty_change(rows: Constraints, walk: Walk, i: int) -> float:
    """What flipping x_i would add to the penalties."""
    direction = 1.0 - 2.0 * walk.x[i]
    change = 0.0
    for entry in range(np.uint64(rows.entries[i]), np.uint64(rows.entries[i + 1])):
        k = rows.row[entry]
        before = excess(rows, k, walk.activity[k])
        after = excess(rows, k, walk.activity[k] + direction * walk.slope[entry])
        change += walk.penalty[k] * (after * after - before * before)
    return change


@inline
def cost_change(couplings: Couplings, walk: Walk, i: int) -> float:
    """What flipping x_i would add to the cost, after the flips on trial."""
    field = walk.field[i]
    first, end = np.int64(couplings.start[i]), np.int64(couplings.start[i + 1])
    if end - first <= 12 * walk.counts[LENGTH]:
        for at in range(np.uint64(first), np.uint64(end)):
            field += couplings.value[at] * walk.moved[couplings.other[at]]
    else:
        for link in range(walk.counts[LENGTH]):
            j = walk.chain[link]
            low, span = first, end - first
            while span > 1:
                half = span >> 1
                low += half * (couplings.other[np.uint64(low + half)] <= j)
                span -= half
            if couplings.other[low] == j:
                field += couplings.value[low] * walk.moved[j]
    return float((1.0 - 2.0 * walk.x[i]) * field)


@inline
def try_flip(rows: Constraints, walk: Walk, i: int) -> tuple[float, float, int]:
    """Flip x_i on trial. Gives the penalty added, the penalty removed, and the rows broken less
    the rows mended."""
    direction = 1 - 2 * walk.x[i]
    walk.moved[i] = direction
    walk.chain[walk.counts[LENGTH]] = i
    walk.counts[LENGTH] += 1
    added, removed, broken = 0.0, 0.0, 0
    for entry in range(np.uint64(rows.entries[i]), np.uint64(rows.entries[i + 1])):
        k = rows.row[entry]
        before = excess(rows, k, walk.activity[k])
        walk.activity[k] += direction * walk.slope[entry]
        after = excess(rows, k, walk.activity[k])
        if after != before:
            added += walk.penalty[k] * after * after
            removed += walk.penalty[k] * before * before
            broken += int(after > 0) - int(before > 0)
            if after > before and walk.counts[QUEUED] < len(walk.queue):
                walk.queue[walk.counts[QUEUED]] = k
                walk.counts[QUEUED] += 1
    _bend(rows, walk, i, direction)
    return added, removed, broken


@inline
def undo(rows: Constraints, walk: Walk) -> None:
    for link in range(walk.counts[LENGTH] - 1, -1, -1):
        i = walk.chain[link]
        direction = -walk.moved[i]
        walk.moved[i] = 0
        for entry in range(np.uint64(rows.entries[i]), np.uint64(rows.entries[i + 1])):
            walk.activity[rows.row[entry]] += direction * walk.slope[entry]
        _bend(rows, walk, i, direction)
    walk.counts[LENGTH] = walk.counts[QUEUED] = 0


@inline
def keep(couplings: Couplings, rows: Constraints, walk: Walk, broken: int) -> None:
    for link in range(walk.counts[LENGTH]):
        i = walk.chain[link]
        for entry in range(np.uint64(rows.entries[i]), np.uint64(rows.entries[i + 1])):
            if not rows.curved[rows.row[entry]]:
                _change_sides(rows, walk, entry)
        walk.moved[i] = 0
        flip(couplings, walk, i)
    walk.counts[BROKEN] += broken
    walk.counts[LENGTH] = walk.counts[QUEUED] = 0


@inline
def _bend(rows: Constraints, walk: Walk, i: int, direction: int) -> None:
    """A flip changes the slopes of the variables that it is multiplied by."""
    if len(rows.partner):
        first, end = rows.partners[rows.entries[i]], rows.partners[rows.entries[i + 1]]
        for at in range(np.uint64(first), np.uint64(end)):
            walk.slope[rows.partner[at]] += direction * rows.product[at]


@inline
def _change_sides(rows: Constraints, walk: Walk, entry: int) -> None:
    """Move an entry between its row's lowering and raising entries."""
    k, here = rows.row[entry], walk.position[entry]
    if here < walk.split[k]:
        walk.split[k] -= 1
        border = walk.split[k]
    else:
        border = walk.split[k]
        walk.split[k] += 1
    other = walk.member[border]
    walk.member[here], walk.position[other] = other, here
    walk.member[border], walk.position[entry] = entry, border
