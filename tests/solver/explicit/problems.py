"""Small random problems that keep their raw arrays, for a brute force apart from the solver."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np

from solver import Constraint, ExplicitProblem, Term


@dataclass
class Raw:
    quadratic: np.ndarray
    linear: np.ndarray
    constant: float
    maximise: bool
    rows: list = field(default_factory=list)
    """Each is (linear, sense, bound, quadratic or None)."""

    @property
    def problem(self):
        terms = {"pairs": Term(self.quadratic), "singles": Term(None, self.linear, self.constant)}
        constraints = [Constraint(*row) for row in self.rows]
        return ExplicitProblem(terms, constraints, maximise=self.maximise)

    @property
    def points(self):
        return np.array(list(product((0, 1), repeat=len(self.linear))))

    def objective(self, x):
        """Like the other methods, it takes one point or a row for each."""
        return ((x @ self.quadratic) * x).sum(-1) + x @ self.linear + self.constant

    def gain(self, x):
        return self.objective(x) * (1 if self.maximise else -1)

    def residuals(self, x):
        for linear, sense, bound, quadratic in self.rows:
            value = x @ linear + (0 if quadratic is None else ((x @ quadratic) * x).sum(-1))
            yield bound - value if sense == ">=" else value - bound

    def misses(self, x):
        senses = [row[1] for row in self.rows]
        for sense, residual in zip(senses, self.residuals(x), strict=True):
            yield np.abs(residual) if sense == "==" else np.maximum(residual, 0)

    def violations(self, x):
        return sum((miss > 1e-9 for miss in self.misses(x)), np.zeros(x.shape[:-1], int))

    def optimum(self):
        points = self.points
        feasible = points[self.violations(points) == 0]
        return self.objective(feasible[np.argmax(self.gain(feasible))])


KINDS = ("free", "knapsack", "one_hot", "assignment", "cardinality", "equality", "mixed", "real")


def random_problem(kind, seed, size=9):
    """A feasible problem. `assignment` needs a square size."""
    rng = np.random.default_rng(seed)
    quadratic = rng.integers(-9, 10, (size, size)) * (rng.random((size, size)) < 0.7)
    raw = Raw(quadratic, rng.integers(-9, 10, size), int(rng.integers(9)), bool(seed % 2))
    planted, index, side = rng.integers(2, size=size), np.arange(size), int(size**0.5)
    if kind == "knapsack":
        raw.rows = [(w, "<=", w.sum() // 3, None) for w in rng.integers(1, 20, (3, size))]
    if kind in ("one_hot", "assignment"):
        raw.rows = [(1 * (index // side == k), "==", 1, None) for k in range(side)]
    if kind == "assignment":
        raw.rows += [(1 * (index % side == k), "==", 1, None) for k in range(side)]
    if kind == "cardinality":
        raw.rows = [(np.ones(size), "==", size // 3, None)]
    if kind == "equality":
        raw.rows = [(w, "==", w @ planted, None) for w in rng.integers(-5, 9, (2, size))]
    if kind in ("mixed", "real"):
        unit = 1 if kind == "mixed" else 0.1
        raw.quadratic = raw.quadratic * unit
        for sense, room in (("<=", 2), (">=", -2), ("==", 0)):
            linear = rng.integers(-4, 5, size) * unit
            curve = rng.integers(-2, 3, (size, size)) * (rng.random((size, size)) < 0.2) * unit
            bound = linear @ planted + planted @ curve @ planted + room * unit
            raw.rows.append((linear, sense, bound, curve))
        raw.rows.append((np.ones(size), ">=", planted.sum() - 1, None))
    return raw
