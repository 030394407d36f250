"""Several searches at work on one solution, each on its own days."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.assignment.search import AssignmentSearch
from solver.result import Point


class DaySharing:
    """Moves on different days cannot clash, so the searches' changes are simply put together.

    Each search prices weekly limits against the others' days as they were when the round began.
    The merged point is priced afresh, so an error of that kind is seen in the next round.
    """

    def __init__(self, days: Sequence[int], slots: int, seed: int = 0) -> None:
        self._days, self._slots = np.array(days), slots
        self._rng = np.random.default_rng(seed)
        self._base: Point | None = None
        self._shares: list[int] = []

    def deal(self, searches: Sequence[AssignmentSearch]) -> None:
        """Merge the last round, and hand out days for the next."""
        point = self._merged(searches)
        # A search needs two days to move anything between them. Those left over race in a share.
        count = min(len(searches), len(self._days) // 2)
        hands = np.array_split(self._rng.permutation(self._days), count)
        shares = [sum(1 << int(day) for day in hand) for hand in hands]
        self._base, self._shares = point, [shares[k % count] for k in range(len(searches))]
        schedule = searches[0].schedule
        for search, share in zip(searches, self._shares, strict=True):
            search.schedule, search.pending = schedule, partial(_take, search, point, share)

    def _merged(self, searches: Sequence[AssignmentSearch]) -> Point:
        if self._base is None:
            return min(searches, key=lambda search: search.walk.now).walk.point()
        point, time = self._base.copy(), self._base[:, 0]
        for share in dict.fromkeys(self._shares):
            rivals = [s for s, own in zip(searches, self._shares, strict=True) if own == share]
            rivals = [search for search in rivals if search.pending is None]
            if rivals:
                found = min(rivals, key=lambda search: search.walk.now).walk.point()
                own = (time >= 0) & (share >> (time // self._slots).astype(np.int64) & 1 > 0)
                own |= (point[:, 0] < 0) & (time < 0)
                point[own] = found[own]
        return point


def _take(search: AssignmentSearch, point: Point, days: int) -> None:
    search.walk.load(point)
    search.open_days(days)
