"""Temperatures and penalties, taken from the problem's own costs."""

from typing import NamedTuple

import numpy as np

from solver.assignment.kernels.arrays import Dials
from solver.assignment.kernels.descent import OUTWEIGHING
from solver.assignment.walk import Walk

COOLING = Dials(
    focus=0.3,
    calm=0.8,
    eject=0.01,
    rehouse=0.5,
    gather=0.4,
    aims=20,
    nearby=0.85,
    company=0.15,
    long_chain=0.08,
    keep_place=0.5,
    new_place=0.03,
    learning=40,
    forgetting=0.9,
)
SAMPLING = Dials(penalty=OUTWEIGHING, rehouse=0.15, nearby=0.7, long_chain=0.1, keep_place=0.75)
"""The moves whose costs set the temperatures. They stay apart, so that either can be tuned."""

# In median uphill steps: the first temperature, the bounds of the last, and L_k's first value.
HOT = 0.45
COLDEST, COLD = 0.008, 0.02
PENALTY = 8.0
HEAVY_HOT = 0.12
"""The first temperature is at least this share of a large step in the days of resources.

An item that many resources share would otherwise stay wherever it was first put.
"""
SMALL_STEP_AT_THE_END = 7.0
"""The last temperature is this many times smaller than a small step, within those bounds."""
AMPLE_EFFORT = 20_000
"""Moves for each item. A run with fewer starts cooler, having no time to recover from more heat."""
QUENCH = 0.03
"""Over this last share of the schedule the temperature falls on to zero."""
ANCHORED_HOT, ANCHORED_COLD = 0.25, 0.002
"""In the weight of an anchor: warm enough to try a detour of one more item, and no warmer."""


class Schedule(NamedTuple):
    hot: float
    cold: float
    penalty: float

    def dials(self, fraction: float, effort: float = AMPLE_EFFORT) -> Dials:
        """`effort` is the moves for each item that the whole schedule has time for."""
        hot = self.hot * min(effort / AMPLE_EFFORT, 1) ** 0.25
        temperature = hot ** (1 - fraction) * self.cold**fraction * min((1 - fraction) / QUENCH, 1)
        return COOLING._replace(temperature=temperature, penalty=self.penalty)


def calibrate(walk: Walk) -> Schedule:
    steps = walk.uphill_steps(SAMPLING)
    small, median, heavy = 1.0, 1.0, 0.0
    if len(steps):
        small, median = np.quantile(steps["whole"], (0.02, 0.5)).tolist()
        heavy = float(np.quantile(steps["days"], 0.97))
    if walk.model.items["anchored"].any():
        # Nearly every step then pays for an anchor.
        median = max(median, float(walk.model.anchors["weight"].max()))
        return Schedule(ANCHORED_HOT * median, ANCHORED_COLD * median, PENALTY * median)
    cold = min(max(small / SMALL_STEP_AT_THE_END, COLDEST * median), COLD * median)
    return Schedule(max(HOT * median, HEAVY_HOT * heavy), cold, PENALTY * median)


def anneal_near_anchors(walk: Walk, dials: Dials, work: int) -> None:
    """Spend the work on the few items that are away from their anchors; the rest gain little."""
    spots, anchors = walk.state.spots[walk.order], walk.model.anchors[walk.order]
    away = ~walk.model.items["anchored"][walk.order]
    for name in ("time", "variant", "place"):
        away |= spots[name] != anchors[name]
    walk.draw_from(walk.order[away])
    dials = dials._replace(aims=1, calm=0.0, rehouse=0.15, company=0.0, keep_place=0.75)
    walk.anneal(dials._replace(eject=0.2, long_chain=0.3), work - work // 8)
    walk.draw_from(walk.order)
    walk.anneal(dials._replace(temperature=dials.temperature / 4), work // 8)
