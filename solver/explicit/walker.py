"""One point that moves: the kernels, as Python sees them."""

import numpy as np
from numpy.typing import NDArray

from solver.explicit.algebra import Vector
from solver.explicit.kernels import sweeps
from solver.explicit.kernels.arrays import BEST_BROKEN, BEST_COST, BROKEN, CALM, COST, TRAIL, Bytes
from solver.explicit.kernels.flip import anneal_flips, noise_table
from solver.explicit.layout import Cost, Layout, new_walk, refresh
from solver.search import Standing

_SAMPLES = 1000
_WORK_BETWEEN_REFRESHES = 1 << 22


class Walker:
    def __init__(self, cost: Cost, layout: Layout, seed: int) -> None:
        self.cost, self.layout = cost, layout
        self.walk = new_walk(cost, layout, seed)
        self.size = len(self.walk.x)
        self.constrained = layout.rows.count > 0
        self._arrays = (cost.couplings, layout.constraints, self.walk)
        self._noise = noise_table(seed)
        self._work = 0
        self.restart(None)

    def compile(self) -> None:
        """Load every kernel, without moving."""
        self.complete(np.zeros(0, np.int64))
        self.move_to(self.walk.x)
        self.descend(0)
        sweeps.sample_changes(*self._arrays, np.zeros(0))
        anneal_flips(self.cost.couplings, self.walk, self._noise, 0, 1.0)
        sweeps.anneal_chains(*self._arrays, 0, 1.0, 1.0)

    def restart(self, x: Bytes | None) -> None:
        walk = self.walk
        walk.x[:] = walk.best[:] = 0 if x is None else x
        walk.penalty[:] = walk.natural
        walk.on_trail[:] = False
        refresh(self.cost, self.layout, walk)
        walk.counts[[TRAIL, CALM]] = 0
        walk.counts[BEST_BROKEN], walk.costs[BEST_COST] = walk.counts[BROKEN], walk.costs[COST]

    def move_to(self, x: Bytes) -> None:
        sweeps.move_to(*self._arrays, x)
        self.walk.counts[CALM] = 0

    def complete(self, order: NDArray[np.int64]) -> None:
        sweeps.complete(*self._arrays, order)

    def descend(self, work: int) -> bool:
        return sweeps.descend(*self._arrays, work, 1e-12 * self.cost.scale)

    def anneal(self, work: int, temperature: float, rate: float) -> None:
        """`rate` is how fast L_k adapts."""
        self.walk.counts[CALM] = 0
        if not self.constrained:
            anneal_flips(self.cost.couplings, self.walk, self._noise, work, temperature)
            return
        sweeps.anneal_chains(*self._arrays, work, temperature, rate)
        self._work += work
        if self._work > max(_WORK_BETWEEN_REFRESHES, 10 * self.size):
            # Rounding errors in the activities must not grow to the size of the tolerance.
            self._work = 0
            refresh(self.cost, self.layout, self.walk)

    def changes(self) -> Vector:
        """The sizes of the changes in cost that moves from here would make."""
        changes = np.zeros(min(_SAMPLES, 10 * self.size))
        sweeps.sample_changes(*self._arrays, changes)
        sizes: Vector = np.abs(changes)
        return sizes[sizes > 1e-9 * self.cost.scale]

    def energy(self) -> float:
        """The penalised cost of the current point."""
        walk, energy = self.walk, float(self.walk.costs[COST])
        if walk.counts[BROKEN]:
            energy += float((walk.penalty * self.layout.rows.distance(walk.activity) ** 2).sum())
        return energy

    def standing(self) -> Standing:
        return Standing(int(self.walk.counts[BEST_BROKEN]), float(self.walk.costs[BEST_COST]))
