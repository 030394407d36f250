"""Keeping a walk to its share of the items, and out of the room that others may take."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.assignment.walk import Walk

Flags = NDArray[np.bool_]
UNTOUCHABLE = np.iinfo(np.int64).min
"""The bit of `State.full` that keeps the tenants of a place from being pushed out."""


class Fence(NamedTuple):
    items: Flags
    days: Flags
    strangers: Flags
    """By time and place, where others' items are."""
    reserved: Flags
    """By time and place, where the free room is for others."""

    def put_around(self, walk: Walk) -> Callable[[], None]:
        """Gives the function that takes it down again."""
        model, state, week = walk.model, walk.state, int(walk.gauge["days"])
        items = model.items.copy()
        items["fixed"] |= ~self.items
        items["starts_to"][~self.items] = items["starts_from"][~self.items]
        walk.model = model._replace(items=items)
        walk.draw_from(walk.order[self.items[walk.order]])
        walk.gauge["days"] = sum(1 << int(day) for day in np.flatnonzero(self.days))

        added = (self.reserved * -1 | self.strangers * UNTOUCHABLE) & ~state.full
        added[:, walk.layout.nowhere] = 0
        state.full[:] |= added
        # A place that takes several items is filled up with phantoms.
        shared = model.places["capacity"] > 1
        free = model.places["capacity"][shared, None, None] - state.loads
        phantoms = free * self.reserved.T[shared, :, None]
        state.loads[:] += phantoms

        def take_down() -> None:
            walk.model, walk.gauge["days"] = model, week
            state.full[:] &= ~added
            state.loads[:] -= phantoms
            walk.draw_from(walk.order)

        return take_down
