"""Resources as tracks: one for each class of layers that the resource's items tell apart."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.assignment.kernels.arrays import LIMIT, NONE, PATTERN, TRACK, Array
from solver.assignment.problem import AssignmentProblem, Limit, Measure, WeekLimit
from solver.assignment.tables import HARD

SITE_MEASURES = (Measure.MOVES, Measure.HURRIED, Measure.LATE)


class Bound(NamedTuple):
    """A limit without its resources, so that equal ones are one."""

    term: str | None
    weekly: bool
    measure: Measure
    least: int
    most: int
    weight: float
    within: int
    argument: int
    of_range: bool
    fillable: bool


class Limits(NamedTuple):
    tracks: Array
    patterns: Array
    limits: Array
    cell_patterns: Array


class Tracks:
    def __init__(
        self,
        problem: AssignmentProblem,
        limits: Sequence[tuple[str | None, Limit]],
        sites: Sequence[frozenset[int]],
    ) -> None:
        """`sites` are those that each item can be at."""
        self._problem = problem
        grid = problem.grid
        self._within = {((1 << grid.slots) - 1,) * grid.days: 0}
        bounds: list[list[Bound]] = [[] for _ in problem.resources]
        for term, limit in limits:
            bound = self._bound(term, limit)
            for index in limit.resources:
                bounds[index].append(bound)
        self.within = np.array(list(self._within), dtype=np.int64)

        self.profiles: dict[tuple[Bound, ...], int] = {}
        self.weights: list[float] = []
        self.profile_of: list[int] = []
        self.members: list[Sequence[int]] = []
        self.whole: list[Sequence[int]] = []
        """All the items of each track's resource, in any layer."""
        self.of_variant: list[list[int]] = [[] for _ in range(2 * len(problem.items))]
        self.routed = np.zeros(len(problem.items), dtype=np.bool_)
        """Whether an item's site counts in some limit."""
        self._alike: dict[tuple[int, tuple[int, ...], tuple[int, ...]], int] = {}
        self._classes = cache(self._layer_classes)
        for resource, own in zip(problem.resources, bounds, strict=True):
            items = tuple(sorted(set(resource.items)))
            own = self._useful(own, items, sites)
            if own or len(items) > 1:
                self._add(
                    items, resource.weight, self.profiles.setdefault(tuple(own), len(self.profiles))
                )
            if any(bound.measure in SITE_MEASURES for bound in own):
                self.routed[list(items)] = True

    def counts(self, term: str) -> bool:
        return any(bound.term == term and bound.weight for own in self.profiles for bound in own)

    def limits(self, terms: Sequence[str], fillable: bool) -> Limits:
        """The constraints' limits and those of some terms."""
        days, records = self._problem.grid.days, []
        patterns: dict[tuple[object, ...], int] = {}
        pattern_records: list[tuple[int, int, int]] = []
        slices, day_patterns = [], []

        def listed(bounds: list[Bound]) -> tuple[int, int]:
            records.extend(bounds)
            return len(records) - len(bounds), len(records)

        for profile in self.profiles:
            own = [
                b
                for b in profile
                if b.term in terms or (b.term is HARD and (fillable or not b.fillable))
            ]
            plain = [b for b in own if not b.weekly and b.measure < Measure.MOVES]
            route = [b for b in own if not b.weekly and b.measure >= Measure.MOVES]
            slices.append((*listed(route), *listed([b for b in own if b.weekly])))
            first, last = listed(plain)
            for day in range(days):
                key = tuple(b._replace(within=int(self.within[b.within, day])) for b in plain)
                if key not in patterns:
                    patterns[key] = len(pattern_records)
                    pattern_records.append((day, first, last))
                day_patterns.append(patterns[key] if own else NONE)

        profile_of = np.array(self.profile_of, dtype=np.intp)
        tracks = np.zeros(len(profile_of), TRACK)
        tracks["weight"] = self.weights
        columns = np.array(slices, dtype=np.int32).reshape(-1, 4)[profile_of].T
        tracks["route_from"], tracks["route_to"], tracks["week_from"], tracks["week_to"] = columns
        routed = [any(b.weekly and b.measure >= Measure.MOVES for b in p) for p in self.profiles]
        tracks["routed_week"] = np.array(routed, np.bool_)[profile_of]
        limits = np.zeros(len(records), LIMIT)
        for name in ("measure", "least", "most", "argument", "within", "of_range"):
            limits[name] = [getattr(bound, name) for bound in records]
        limits["hard"] = [bound.term is HARD for bound in records]
        limits["weight"] = [0 if bound.term is HARD else bound.weight for bound in records]
        cells = np.array(day_patterns, dtype=np.int32).reshape(-1, days)[profile_of].ravel()
        return Limits(tracks, np.array(pattern_records, dtype=PATTERN), limits, cells)

    def _bound(self, term: str | None, limit: Limit) -> Bound:
        within = self._within.setdefault(limit.within, len(self._within)) if limit.within else 0
        weekly = isinstance(limit, WeekLimit)
        of_range = isinstance(limit, WeekLimit) and limit.of_range
        return Bound(
            term,
            weekly,
            limit.measure,
            limit.least,
            limit.most,
            limit.weight,
            within,
            limit.argument,
            of_range,
            limit.fillable,
        )

    def _useful(
        self, bounds: list[Bound], items: tuple[int, ...], sites: Sequence[frozenset[int]]
    ) -> list[Bound]:
        """Without the limits on moves between sites where there is one site."""
        if not items:
            return []
        if len(frozenset().union(*{sites[item] for item in items})) > 1:
            return bounds
        return [bound for bound in bounds if bound.least or bound.measure not in SITE_MEASURES]

    def _add(self, items: tuple[int, ...], weight: float, profile: int) -> None:
        variants = [
            (2 * item + variant, layers)
            for item in items
            for variant, layers in enumerate(self._problem.items[item].variants)
        ]
        for layers, share in self._classes(frozenset(layers for _index, layers in variants)):
            present = tuple(index for index, own in variants if own & layers)
            track = self._alike.setdefault((profile, items, present), len(self.weights))
            if track == len(self.weights):
                self.weights.append(0.0)
                self.profile_of.append(profile)
                self.members.append([index // 2 for index in present])
                self.whole.append(items)
                for index in present:
                    self.of_variant[index].append(track)
            self.weights[track] += weight * share

    def _layer_classes(self, layer_sets: frozenset[int]) -> list[tuple[int, float]]:
        classes: dict[tuple[int, ...], tuple[int, float]] = {}
        for layer, share in enumerate(self._problem.grid.layers):
            key = tuple(own >> layer & 1 for own in sorted(layer_sets))
            if any(key):
                layers, total = classes.get(key, (0, 0.0))
                classes[key] = layers | 1 << layer, total + share
        return list(classes.values())
