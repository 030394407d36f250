"""Random divisions of the items into districts that have no resource, set or pair in common."""

import numpy as np
from numpy.typing import NDArray

BORDER = -1
"""The district of an item that has ties in two."""
SMOOTHING = 50

Indices = NDArray[np.intp]


class Districts:
    def __init__(self, items: int, members: Indices, sizes: Indices) -> None:
        """A *tie* is any list of items that are priced together; `members` has them end to end."""
        self._items, self._members, self._sizes = items, members, sizes[sizes > 0]
        self._ties = np.repeat(np.arange(len(self._sizes)), self._sizes)
        self._degrees = np.bincount(members, minlength=items).clip(1)

    def draw(self, count: int, rng: np.random.Generator) -> Indices:
        """Each item's district, from 0 to `count - 1`, or BORDER."""
        # Halve again and again: `first` and `last` bound the districts that a tie may yet join.
        first, last = np.zeros(len(self._sizes), np.intp), np.full(len(self._sizes), count - 1)
        while (first < last).any():
            height = self._landscape(rng)
            for low, high in set(zip(first[first < last], last[first < last], strict=True)):
                own, middle = first == low, (low + high) // 2
                lower = (middle - low + 1) / (high - low + 1)
                level = np.quantile(height[self._ties[own[self._ties]]], lower)
                last[own & (height <= level)] = middle
                first[own & (height > level)] = middle + 1
        district = rng.integers(count, size=self._items)
        district[self._members] = first[self._ties]
        district[self._members[district[self._members] != first[self._ties]]] = BORDER
        return district

    def _landscape(self, rng: np.random.Generator) -> NDArray[np.float64]:
        """Noise on the ties, averaged until those with items in common stand at like heights."""
        height = rng.standard_normal(len(self._sizes))
        for _ in range(SMOOTHING):
            of_items = np.bincount(self._members, height[self._ties], self._items) / self._degrees
            height = np.bincount(self._ties, of_items[self._members], len(height)) / self._sizes
        return height
