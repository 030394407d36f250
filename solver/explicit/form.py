"""An explicit problem as the driver of the five stages sees it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from solver.explicit.annealing import Annealing
from solver.explicit.displacement import Displacement, check_size
from solver.explicit.kernels.lanes import anneal_lanes
from solver.explicit.kernels.sweeps import anneal_chains
from solver.explicit.layout import lay_out_cost, lay_out_rows
from solver.explicit.lockstep import Lockstep
from solver.explicit.problem import ExplicitProblem, Term
from solver.explicit.temperatures import Schedule
from solver.explicit.walker import Walker
from solver.jit import is_compiled
from solver.result import Point
from solver.search import Search


class ExplicitForm(ABC):
    def __init__(self, problem: ExplicitProblem) -> None:
        self.problem = problem
        self.sign = -1 if problem.maximise else 1
        self.size = problem.size
        self.terms = {name: term.varies for name, term in problem.terms.items()}
        total = problem.total
        costs = self.sign * np.concatenate([total.linear, total.pairs.data])
        # The driver allows for rounding at the floor, which must not swallow a tiny objective.
        tiny = (np.abs(costs[costs != 0]) < 1e-6).any()
        self.floor = -np.inf if tiny else float(self.sign * total.constant + costs[costs < 0].sum())

    @abstractmethod
    def search(self, seed: int, term: str | None = None) -> Search: ...

    def cooperate(self, searches: Sequence[Search]) -> None:  # noqa: B027
        """The searches are independent."""

    def finish(self, point: Point) -> Point:
        return np.asarray(point, np.int8)

    def evaluate(self, point: Point) -> tuple[int, dict[str, float]]:
        costs = {name: self.sign * term.value(point) for name, term in self.problem.terms.items()}
        return self.problem.violations(point), costs


class AnnealingForm(ExplicitForm):
    def __init__(self, problem: ExplicitProblem) -> None:
        super().__init__(problem)
        self.layout = lay_out_rows(problem.rows)
        self.cost = lay_out_cost(problem.total, self.sign)

    def search(self, seed: int, term: str | None = None) -> Search:
        polynomial = self.problem.total if term is None else self.problem.terms[term]
        whole = polynomial is self.problem.total
        cost = self.cost if whole else lay_out_cost(polynomial, self.sign)
        return Annealing(cost, self.layout, seed)


class DisplacementForm(ExplicitForm):
    def __init__(self, problem: ExplicitProblem) -> None:
        check_size(problem)
        super().__init__(problem)

    def search(self, seed: int, term: str | None = None) -> Search:
        return Displacement(self.problem if term is None else self.problem.only(term), seed)


METHODS: dict[str, Callable[[ExplicitProblem], ExplicitForm]] = {
    "annealing": AnnealingForm,
    "displacement": DisplacementForm,
}


def is_ready() -> bool:
    """Whether `warm_up` will be quick."""
    return is_compiled(anneal_chains) and is_compiled(anneal_lanes)


def warm_up() -> None:
    form = AnnealingForm(ExplicitProblem(Term(linear=[1])))
    walker = Walker(form.cost, form.layout, 0)
    walker.compile()
    Lockstep(walker, Schedule(1.0, 1.0, 1.0, 1.0), 0, np.random.default_rng(0)).advance(0, 0.0)
