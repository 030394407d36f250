"""How L_k adapts during annealing."""

from solver.explicit.kernels.arrays import BROKEN, Constraints, Walk
from solver.explicit.kernels.trial import excess
from solver.jit import inline

_FLOOR, _CEILING = 0.1, 1e12


@inline
def adapt_penalties(rows: Constraints, walk: Walk, rate: float) -> None:
    """After a sweep, raise L_k on the broken rows. If there are none, let every L_k sink.

    So the walk stays near the border of the feasible set, and may cut across it.
    """
    count = len(walk.penalty)
    # The more rows there are, the rarer each one's breach must be for all to hold at once.
    factor = 1 / (1 + rate / (2 + count**0.5))
    if walk.counts[BROKEN]:
        factor = 1.0
        for k in range(count):
            if excess(rows, k, walk.activity[k]) > 0:
                walk.penalty[k] *= 1 + rate
                if walk.penalty[k] > _CEILING * walk.natural[k]:
                    factor = 1 / (1 + rate)
    if factor < 1:
        for k in range(count):
            walk.penalty[k] = max(factor * walk.penalty[k], _FLOOR * walk.natural[k])
