"""A cooling schedule, calibrated on the changes in cost around a local optimum."""

from typing import NamedTuple

import numpy as np

from solver.explicit.algebra import Vector

_ACCEPTED = np.array([0.5, 0.1, 0.001])
"""The share of those changes that would pass when molten, hot and cold."""
_KNOTS = (0.0, 0.03, 0.96, 1.0)


class Schedule(NamedTuple):
    """Melt briefly, cool slowly from hot to cold, and quench."""

    molten: float
    hot: float
    cold: float
    frozen: float

    def at(self, fraction: float) -> float:
        return float(np.exp(np.interp(fraction, _KNOTS, np.log(self))))


def calibrate(changes: Vector, scale: float) -> Schedule:
    """`scale` stands in where the constraints left too few moves to sample."""
    if len(changes) < 10:
        changes = scale * np.array([0.1, 0.3, 1.0])
    low = np.full(len(_ACCEPTED), np.log(changes.min() / 10))
    high = np.full(len(_ACCEPTED), np.log(changes.max() * 2))
    for _ in range(12):
        middle = (low + high) / 2
        too_hot = np.exp(-changes / np.exp(middle)[:, None]).mean(axis=1) > _ACCEPTED
        low, high = np.where(too_hot, low, middle), np.where(too_hot, middle, high)
    molten, hot, cold = map(float, np.exp(high))
    cold = min(cold, hot / 4)
    return Schedule(molten, hot, cold, cold / 4)
