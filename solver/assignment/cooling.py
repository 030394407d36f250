"""Temperatures and penalties, taken from the problem's own costs."""

from typing import NamedTuple

import numpy as np

from solver.assignment.kernels.arrays import Dials
from solver.assignment.kernels.descent import OUTWEIGHING
from solver.assignment.walk import Walk

COOLING = Dials(
    focus=0.3,
    eject=0.01,
    rehouse=0.15,
    gather=0.2,
    long_chain=0.1,
    keep_place=0.75,
    new_place=0.05,
    nearby=0.7,
    learning=200,
    forgetting=0.9,
)

# In median uphill steps: the first temperature, the bounds of the last, and L_k's first value.
HOT = 0.3
COLDEST, COLD = 0.005, 0.012
PENALTY = 8.0
SMALL_STEP_AT_THE_END = 7.0
"""The last temperature is this many times smaller than a small step, within those bounds."""
ANCHORED_HOT, ANCHORED_COLD = 0.25, 0.002
"""In the weight of an anchor: warm enough to try a detour of one more item, and no warmer."""


class Schedule(NamedTuple):
    hot: float
    cold: float
    penalty: float

    def dials(self, fraction: float) -> Dials:
        temperature = self.hot * (self.cold / self.hot) ** fraction
        return COOLING._replace(temperature=temperature, penalty=self.penalty)


def calibrate(walk: Walk) -> Schedule:
    steps = walk.uphill_steps(COOLING._replace(penalty=OUTWEIGHING, learning=0))
    small, median = np.quantile(steps, (0.1, 0.5)).tolist() if len(steps) else (1.0, 1.0)
    if walk.model.items["anchored"].any():
        # Nearly every step then pays for an anchor.
        median = max(median, float(walk.model.anchors["weight"].max()))
        return Schedule(ANCHORED_HOT * median, ANCHORED_COLD * median, PENALTY * median)
    cold = min(max(small / SMALL_STEP_AT_THE_END, COLDEST * median), COLD * median)
    return Schedule(HOT * median, cold, PENALTY * median)


def anneal_near_anchors(walk: Walk, dials: Dials, work: int) -> None:
    """Spend the work on the few items that are away from their anchors; the rest gain little."""
    spots, anchors = walk.state.spots[walk.order], walk.model.anchors[walk.order]
    away = ~walk.model.items["anchored"][walk.order]
    for name in ("time", "variant", "place"):
        away |= spots[name] != anchors[name]
    walk.draw_from(walk.order[away])
    walk.anneal(dials._replace(eject=0.2, long_chain=0.3), work - work // 8)
    walk.draw_from(walk.order)
    walk.anneal(dials._replace(temperature=dials.temperature / 4), work // 8)
