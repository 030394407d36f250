"""The assignment form, as the driver of the five stages sees it."""

import threading
from collections.abc import Sequence
from functools import cached_property
from typing import cast

import numpy as np

from solver.assignment.kernels import annealing, descent
from solver.assignment.kernels.arrays import Dials
from solver.assignment.layout import Layout, Objective
from solver.assignment.problem import UNPLACED, AssignmentProblem, Grid
from solver.assignment.search import AssignmentSearch
from solver.assignment.sharing import Sharing
from solver.assignment.stripping import Stripper
from solver.assignment.walk import Items, Walk
from solver.jit import is_compiled
from solver.result import Point
from solver.search import Search

SHARED_FROM_ITEMS = 1000
"""A smaller problem converges on one core, and gains more from a second try than from help."""


def is_ready() -> bool:
    """Whether the kernels are compiled, in memory or on disk."""
    return (
        is_compiled(descent.load) and is_compiled(descent.descend) and is_compiled(annealing.anneal)
    )


def warm_up() -> None:
    """Compile the kernels, or load them."""
    walk = AssignmentForm(AssignmentProblem(Grid(1, 1), (), (), ())).walk(None, 0)
    walk.load(None)
    walk.settle(walk.order)
    walk.anneal(Dials(), 0)


class AssignmentForm:
    sign = 1

    def __init__(self, problem: AssignmentProblem) -> None:
        self._layout = layout = Layout(problem)
        self.terms = {term: layout.counts(term) for term in problem.terms}
        self.floor = -np.inf if layout.has_gains else 0.0
        self.size = int((layout.items["starts_to"] - layout.items["starts_from"]).sum())
        self._order = self._hardest_first()
        # A caller may fetch the best so far from a thread of its own.
        self._stripping = threading.Lock()
        days = np.flatnonzero(self._whole.model.start_masks.any(axis=0))
        large = (~layout.items["fixed"]).sum() >= SHARED_FROM_ITEMS
        anchored = self._whole.model.items["anchored"].any()
        self._sharing = Sharing(layout, days) if large and not anchored else None

    def walk(self, terms: Sequence[str] | None, seed: int) -> Walk:
        """A walk at zero, under some terms or all of them."""
        if terms is None:
            objective = self._whole
        else:
            objective = self._layout.objective(terms) if terms else self._bare
        return Walk(self._layout, objective, self._order, seed)

    def search(self, seed: int, term: str | None = None) -> AssignmentSearch:
        walk = self.walk(None if term is None else [term], seed)
        return AssignmentSearch(walk, lambda: self.walk((), seed + 1), one_term=term is not None)

    def cooperate(self, searches: Sequence[Search]) -> None:
        own = cast(Sequence[AssignmentSearch], searches)
        if len(own) < 2:
            return
        ahead = [search for search in own if search.is_cooling]
        for search in own:
            if ahead and not search.is_cooling and ahead[0].standing() < search.standing():
                search.follow(ahead[0])
        if self._sharing and len(ahead) == len(own):
            self._sharing.deal(own)

    def finish(self, point: Point) -> Point:
        """Without the items that break a constraint: a partial solution that breaks none."""
        with self._stripping:
            return self._stripper.strip(point)

    def evaluate(self, point: Point) -> tuple[int, dict[str, float]]:
        costs = {}
        for term, counts in self.terms.items():
            costs[term] = self._cost(term, point) if counts else 0.0
        with self._stripping:
            return self._stripper.violations(point), costs

    def checked(self, start: Point) -> Point:
        """A caller's starting point, with every index known to be in range."""
        items, spots = self._layout.items, np.array(start)
        if spots.shape != (len(items), 3) or spots.dtype.kind not in "iu":
            raise ValueError(f"start must be {len(items)} rows of whole (time, variant, place)")
        time, variant, place = spots.T
        wrong = (time >= self._layout.problem.grid.times) | (variant < 0) | (place < -1)
        wrong |= (variant >= items["variants"]) | (place >= self._layout.nowhere)
        if wrong.any():
            raise ValueError(f"start has an index out of range for item {wrong.argmax()}")
        spots[time < 0] = UNPLACED
        return spots.astype(np.int32)

    def _cost(self, term: str, point: Point) -> float:
        walk = self.walk([term], 0)
        walk.load(point)
        return walk.now.cost

    @cached_property
    def _whole(self) -> Objective:
        return self._layout.objective(list(self.terms))

    @cached_property
    def _bare(self) -> Objective:
        return self._layout.objective(())

    @cached_property
    def _stripper(self) -> Stripper:
        firm = self._layout.objective((), fillable=False)
        return Stripper(self.walk((), 0), Walk(self._layout, firm, self._order, 0))

    def _hardest_first(self) -> Items:
        """Fixed items, and then by the starts that an item has for each slot of its rivals."""
        layout = self._layout
        items = layout.items
        rivals = np.zeros(len(items))
        for members in layout.tracks.members:
            rivals[members] += items["length"][members].sum()
        places = np.minimum(items["choices_to"] - items["choices_from"], 4)
        freedom = (
            (items["starts_to"] - items["starts_from"]) * places / (items["length"] * (rivals + 1))
        )
        order = np.lexsort((freedom, ~items["fixed"]))
        return order[layout.placeable[order]].astype(np.int32)
