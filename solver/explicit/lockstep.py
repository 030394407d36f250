"""Annealing of a problem without constraints, as 32 independent points in lockstep.

One variable of 32 points is updated in about the time that one point's takes alone, as there is no
branch to mispredict. The points are kept in single precision; the walker judges the best of them.
"""

import numpy as np

from solver.explicit.kernels.flip import noise_table
from solver.explicit.kernels.lanes import LANES, Lanes, anneal_lanes
from solver.explicit.temperatures import Schedule
from solver.explicit.walker import Walker
from solver.rng import generator

_STEPS = 20
_MOST_SWEEPS_A_VARIABLE = 200
"""A cooling slower than this gains less than a fresh one does."""
_MOST_VARIABLES = 50_000
"""Beyond this the lanes fall out of the cache."""
_LEAST_SWEEPS_A_COUPLING = 100
"""An update reads all of a variable's couplings, where a lone point reads them only to flip."""


def suits(walker: Walker, work: float) -> bool:
    reads = walker.size + len(walker.cost.couplings.other)
    small = walker.size <= _MOST_VARIABLES
    return small and not walker.constrained and work >= _LEAST_SWEEPS_A_COUPLING * reads


class Lockstep:
    def __init__(
        self, walker: Walker, schedule: Schedule, work: float, rng: np.random.Generator
    ) -> None:
        self._walker, self._schedule = walker, schedule
        cost, seed = walker.cost, int(rng.integers(1 << 32))
        self._lanes = Lanes(
            start=cost.couplings.start,
            other=cost.couplings.other,
            value=(cost.couplings.value / cost.scale).astype(np.float32),
            linear=(cost.sign * cost.polynomial.linear / cost.scale).astype(np.float32),
            x=_aligned(walker.size),
            gains=np.zeros(LANES, np.float32),
            costs=np.zeros(LANES),
            noise=noise_table(seed)[:4096].astype(np.float32),
            rng=generator(seed),
            best=walker.walk.x.copy(),
            best_cost=np.zeros(1),
        )
        self._lanes.x[:] = walker.walk.x[:, None]
        self._owed, self._step = 0, -1
        self.coolings = max(int(work / (_MOST_SWEEPS_A_VARIABLE * walker.size**2)), 1)
        """How many coolings the work is best split into."""

    def advance(self, work: int, fraction: float) -> int:
        lanes, walker = self._lanes, self._walker
        sweeps, self._owed = divmod(self._owed + work, walker.size)
        step = int(fraction * _STEPS)
        if step != self._step:
            self._step = step
            self._refresh()
        before = lanes.best_cost[0]
        anneal_lanes(lanes, sweeps, self._schedule.at(fraction) / walker.cost.scale)
        if lanes.best_cost[0] < before:
            walker.move_to(lanes.best)
        return work

    def _refresh(self) -> None:
        """Sums in single precision drift."""
        lanes, cost = self._lanes, self._walker.cost
        points = lanes.x.astype(np.float64)
        pairs = np.einsum("il,il->l", np.asarray(cost.polynomial.pairs @ points), points)
        lanes.costs[:] = cost.sign * (cost.polynomial.linear @ points + pairs) / cost.scale
        record = self._walker.standing().cost - cost.sign * cost.polynomial.constant
        lanes.best_cost[0] = record / cost.scale


def _aligned(size: int) -> np.typing.NDArray[np.float32]:
    """A row that straddled cache lines would cost a load more."""
    room = np.zeros((size + 1) * LANES, np.float32)
    first = -room.ctypes.data % 64 // room.itemsize
    return room[first : first + size * LANES].reshape(size, LANES)
