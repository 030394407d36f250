"""One point under one objective, and the kernels that move it."""

import numpy as np
from numpy.typing import NDArray

from solver.assignment.kernels import annealing, descent
from solver.assignment.kernels.arrays import SAMPLES, Array, Dials
from solver.assignment.layout import Layout, Objective
from solver.assignment.problem import NOWHERE, UNPLACED
from solver.assignment.state import empty_state
from solver.result import Point
from solver.search import Standing

Items = NDArray[np.int32]


class Walk:
    def __init__(self, layout: Layout, objective: Objective, order: Items, seed: int) -> None:
        """`order` lists the items that can be placed, the most constrained first."""
        self.layout, self.model, self.order = layout, objective.model, order
        self.state = empty_state(layout, objective, seed)
        self.gauge = self.state.gauge[0]
        self._cursor = self._calm = 0
        self.draw_from(order)

    def draw_from(self, items: Items) -> None:
        """Let annealing start its moves from these items, less those that cannot move."""
        own = self.model.items[items]
        items = np.sort(items[~own["fixed"] | (own["choices_to"] - own["choices_from"] > 1)])
        self.state.movers[: len(items)] = items
        self.gauge["movers"] = len(items)

    def load(self, point: Point | None, order: Items | None = None, careful: bool = False) -> None:
        """Go to as much of `point` as is free of clashes."""
        count = len(self.model.items)
        spots = np.array([UNPLACED] * count if point is None else point, np.int64, order="C")
        spots = spots.reshape(count, 3)
        spots[spots[:, 2] == NOWHERE, 2] = self.layout.nowhere
        descent.load(self.model, self.state, spots, self.order if order is None else order, careful)
        self._calm = 0

    def forget(self) -> None:
        """Make the current point the best."""
        self.gauge["best_violations"] = np.iinfo(np.int64).max
        descent.load(self.model, self.state, np.zeros((0, 3), np.int64), self.order[:0], False)

    def settle(self, items: Items) -> None:
        """Give each of these items its best spot, once."""
        descent.descend(self.model, self.state, items, False, np.iinfo(np.int64).max)

    def descend(self, work: int, hasty: bool) -> bool:
        """Go on settling the items in turn; True once a whole round has moved none."""
        if self._calm < len(self.order):
            ahead = self.order[self._cursor :][: len(self.order) - self._calm]
            settled, last_moved = descent.descend(self.model, self.state, ahead, hasty, work)
            self._calm = self._calm + settled if last_moved < 0 else settled - last_moved
            self._cursor = (self._cursor + settled) % len(self.order)
        return self._calm >= len(self.order)

    def anneal(self, dials: Dials, work: int) -> None:
        annealing.anneal(self.model, self.state, dials, work)
        self._calm = 0

    def uphill_steps(self, dials: Dials) -> Array:
        """The costs of some moves that would make the current point worse."""
        self.gauge["samples"] = 0
        self.anneal(dials._replace(temperature=0.0), 4 * SAMPLES)
        found, self.gauge["samples"] = self.gauge["samples"], SAMPLES
        steps = self.state.samples[:found]
        return steps[np.isfinite(steps["whole"])]

    @property
    def now(self) -> Standing:
        return Standing(int(self.gauge["violations"]), float(self.gauge["cost"]))

    @property
    def record(self) -> Standing:
        return Standing(int(self.gauge["best_violations"]), float(self.gauge["best_cost"]))

    def point(self) -> Point:
        spots = self.state.spots
        return self._outward(
            np.stack([spots["time"], spots["variant"], spots["place"]], axis=1, dtype=np.int32)
        )

    def best(self) -> Point:
        return self._outward(self.state.best.copy())

    def _outward(self, spots: Point) -> Point:
        spots[spots[:, 2] == self.layout.nowhere, 2] = NOWHERE
        return spots
