"""Stage 2: where the per-term solutions agree."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.result import Point


def favoured(points: Sequence[Point], items: NDArray[np.int32]) -> tuple[Point, NDArray[np.int32]]:
    """Each item's commonest spot, and the items whose time has a majority, the best agreed first.

    A variable whose average is over a half comes first, as rounding would have it. Less than a
    majority is mostly chance, and a lecture of many groups that is put at a bad time stays there,
    so such an item is left for the descent to place.
    """
    stack = np.stack(points)
    same_time = (stack[:, None, :, :2] == stack[None, :, :, :2]).all(axis=3)
    same_spot = same_time & (stack[:, None, :, 2] == stack[None, :, :, 2])
    placed = stack[:, :, 0] >= 0
    for_time, for_spot = same_time.sum(axis=1) * placed, same_spot.sum(axis=1) * placed
    majority = 2 * for_spot > len(points)
    rank = (majority * (len(points) + 1) + for_time) * (len(points) + 1) + for_spot
    winner, every = rank.argmax(axis=0), np.arange(stack.shape[1])
    agreed = items[for_time[winner, every][items] > len(points) / 2]
    order = agreed[np.argsort(-rank[winner, every][agreed], kind="stable")]
    return stack[winner, every], order
