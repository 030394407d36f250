"""From a point that breaks constraints to a partial one that breaks none."""

from collections.abc import Sequence

import numpy as np

from solver.assignment.problem import UNPLACED
from solver.assignment.walk import Walk
from solver.result import Point


class Stripper:
    """Takes items out of the violated constraints until none is left.

    Fixed items stay, so a constraint that they break by themselves stays broken.
    """

    def __init__(self, every: Walk, firm: Walk) -> None:
        """Both walks have no terms, and `firm` lacks the fillable constraints too."""
        self._every, self._firm, self._layout = every, firm, every.layout

    def strip(self, point: Point) -> Point:
        point = point.copy()
        self._go(point)
        fixed, stuck = self._layout.items["fixed"], set()
        while left := [constraint for constraint in self._violated() if constraint not in stuck]:
            for constraint in left:
                while self._is_violated(constraint):
                    loose = [
                        i for i in self._members(constraint) if point[i, 0] >= 0 and not fixed[i]
                    ]
                    if not loose:
                        stuck.add(constraint)
                        break
                    item = min(loose, key=lambda item: self._without(point, item, constraint))
                    point[item] = UNPLACED
                    self._go(point, item)
        return point

    def violations(self, point: Point) -> int:
        """Unplaced items and violated constraints."""
        self._go(point)
        return int((self._every.state.spots["time"] < 0).sum()) + len(self._violated())

    def _go(self, point: Point, only: int | None = None) -> None:
        for walk in (self._every, self._firm):
            walk.load(point, None if only is None else np.array([only], np.int32))

    def _without(self, point: Point, item: int, constraint: int) -> tuple[int, int, int]:
        """How bad things are without an item: in this constraint first, then overall."""
        spot, point[item] = point[item].copy(), UNPLACED
        self._go(point, item)
        amount = int(self._firm.state.constraints["amount"][constraint])
        badness = amount, self._firm.now.violations, self._every.now.violations
        point[item] = spot
        self._go(point, item)
        return badness

    def _violated(self) -> list[int]:
        troubles = np.sort(self._every.state.troubles[: self._every.gauge["troubles"]])
        return [
            k
            for k in troubles[troubles >= len(self._layout.items)].tolist()
            if self._is_violated(k)
        ]

    def _is_violated(self, constraint: int) -> bool:
        if self._firm.state.constraints["amount"][constraint]:
            return True
        if not self._every.state.constraints["amount"][constraint]:
            return False
        return bool((self._every.state.spots["time"][list(self._members(constraint))] >= 0).all())

    def _members(self, constraint: int) -> Sequence[int]:
        layout = self._layout
        if constraint < layout.first_set:
            return layout.tracks.whole[constraint - len(layout.items)]
        if constraint < layout.first_set + len(layout.sets):
            return layout.sets[constraint - layout.first_set][1].items
        pair: list[int] = self._every.model.pair_items[
            constraint - layout.first_set - len(layout.sets)
        ].tolist()
        return pair
