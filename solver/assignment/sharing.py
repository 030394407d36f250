"""Several searches at work on one solution, each on its own share of the items."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import cycle

import numpy as np
from numpy.typing import NDArray

from solver.assignment.districts import BORDER, Districts, Indices
from solver.assignment.fence import Fence
from solver.assignment.layout import Layout
from solver.assignment.search import AssignmentSearch
from solver.result import Point

LEAST_INSIDE = 0.6
"""The share of the items that must be off the borders. With fewer, there are fewer districts."""


class Sharing:
    """The searches' changes cannot clash, so they are simply put together after each round.

    Rounds go by days and by districts in turn, since each way allows what the other does not. By
    days, an item cannot leave its search's days, and weekly limits are priced against the other
    days as they were. By districts prices are exact, but the items on the borders stand still.
    """

    def __init__(self, layout: Layout, days: Indices) -> None:
        self._layout, self._days = layout, days
        self._rng = np.random.default_rng(0)
        self._rounds = 0
        self._district_count: int | None = None
        self._dealt: tuple[Point, Indices, int] | None = None
        """The last round's point, each item's share, and the number of shares."""

    def deal(self, searches: Sequence[AssignmentSearch]) -> None:
        """Merge the last round, and hand out the next."""
        self._district_count = self._district_count or self._most_districts(len(searches))
        # A search needs two days to move anything between them.
        hands = min(len(searches), len(self._days) // 2)
        if max(hands, self._district_count) < 2:
            return
        point = self._merged(searches)
        self._rounds += 1
        if hands < 2 or (self._district_count > 1 and self._rounds % 2):
            share, fences = self._by_districts(point, self._district_count)
        else:
            share, fences = self._by_days(point, hands)
        self._dealt = point, share, len(fences)
        # Searches beyond the number of shares race the others in theirs.
        for search, fence in zip(searches, cycle(fences)):
            search.schedule = searches[0].schedule
            search.pending = partial(search.take, point, fence)

    def _by_days(self, point: Point, count: int) -> tuple[Indices, list[Fence]]:
        grid = self._layout.problem.grid
        hand = np.zeros(grid.days, np.intp)
        hand[self._rng.permutation(self._days)] = np.arange(len(self._days)) % count
        share = hand[point[:, 0] // grid.slots]
        share[point[:, 0] < 0] = self._rng.integers(count)
        none = np.zeros((grid.times, self._layout.nowhere + 1), np.bool_)
        return share, [Fence(share == own, hand == own, none, none) for own in range(count)]

    def _by_districts(self, point: Point, count: int) -> tuple[Indices, list[Fence]]:
        share = self._districts.draw(count, self._rng)
        tenants = self._tenants(point, share, count)
        holder, everyone = self._holders(tenants[:count]), tenants.sum(axis=0)
        week = np.ones(self._layout.problem.grid.days, np.bool_)
        return share, [
            Fence(share == own, week, everyone > tenants[own], holder != own)
            for own in range(count)
        ]

    @cached_property
    def _districts(self) -> Districts:
        return Districts(len(self._layout.items), *self._layout.ties())

    def _most_districts(self, count: int) -> int:
        while (
            count > 1 and (self._districts.draw(count, self._rng) != BORDER).mean() < LEAST_INSIDE
        ):
            count = (count + 1) // 2
        return count

    def _merged(self, searches: Sequence[AssignmentSearch]) -> Point:
        if self._dealt is None:
            return min(searches, key=lambda search: search.walk.now).walk.point()
        base, share, count = self._dealt
        point = base.copy()
        for own in range(count):
            if rivals := [search for search in searches[own::count] if search.pending is None]:
                found = min(rivals, key=lambda search: search.walk.now).walk.point()
                point[share == own] = found[share == own]
        return point

    def _tenants(self, point: Point, district: Indices, count: int) -> NDArray[np.intp]:
        """How many items are there, by district (the border last), time and place."""
        layout, lengths = self._layout, self._layout.items["length"]
        tenants = np.zeros((count + 1, layout.problem.grid.times, layout.nowhere + 1), np.intp)
        housed = (point[:, 0] >= 0) & (point[:, 2] >= 0)
        for step in range(lengths.max()):
            there = housed & (lengths > step)
            np.add.at(tenants, (district[there], point[there, 0] + step, point[there, 2]), 1)
        return tenants

    def _holders(self, tenants: NDArray[np.intp]) -> NDArray[np.intp]:
        """Who gets the free room at each time and place.

        A place goes by lot, mostly to those who use it most, but a time in use to its user.
        """
        claims = (tenants.sum(axis=1) + 1) / self._rng.exponential(size=tenants[:, 0].shape)
        claims = claims[:, None, :] / (1 + claims.max()) + (tenants > 0)
        holders: NDArray[np.intp] = claims.argmax(axis=0)
        return holders
