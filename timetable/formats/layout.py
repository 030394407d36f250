"""Where lessons go in a grid, for any medium: subgroups side by side, odd weeks above even ones.

A column (a group, a teacher or a room) is cut into lanes, and each slot into an odd and an even
half. Every lesson covers some of those pieces, and a tile is a rectangle of pieces that hold the
same lessons. So tiles never overlap, and lessons that share a place, or clash, share a tile.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from timetable.domain.calendar import Parity
from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import Lesson, LoadRow, University

_MOST_LANES = 12


class Share(NamedTuple):
    """The `part`-th of `parts` equal subgroups."""

    part: int
    parts: int


@dataclass(frozen=True, slots=True)
class Entry:
    """A placed lesson as one column sees it."""

    lesson: Lesson
    row: LoadRow
    placement: Placement
    weeks: frozenset[int]
    halves: tuple[int, ...]
    """0 if it runs in odd weeks, and 1 if in even ones."""
    slots: tuple[int, ...]
    parts: tuple[Share, ...] = ()
    """The subgroups that attend; empty for the whole column."""

    @property
    def look(self) -> Hashable:
        """Equal for lessons that a reader cannot tell apart, except by their weeks."""
        row = self.row
        return row.discipline, row.kind, row.teachers, row.audience, self.placement.room


@dataclass(frozen=True, slots=True)
class Tile:
    """Slot s has the rows 2s-2 (odd) and 2s-1 (even). `bottom` and `right` lie past the tile."""

    entries: tuple[Entry, ...]
    day: int
    top: int
    bottom: int
    left: int
    right: int

    @property
    def parity(self) -> Parity:
        if self.bottom - self.top > 1:
            return Parity.ALL
        return Parity.EVEN if self.top % 2 else Parity.ODD

    def shown(self) -> list[Entry]:
        """The entries to print: equal lessons in different weeks become one, with all the weeks."""
        shown: list[Entry] = []
        for entry in self.entries:
            for at, other in enumerate(shown):
                if other.look == entry.look and other.weeks.isdisjoint(entry.weeks):
                    shown[at] = replace(other, weeks=other.weeks | entry.weeks)
                    break
            else:
                shown.append(entry)
        return shown


class Column(NamedTuple):
    lanes: int
    tiles: list[Tile]


def placed_entries(university: University, timetable: Timetable) -> Iterator[Entry]:
    calendar = university.calendar
    for lesson in university.lessons:
        if (spot := timetable.placements.get(lesson)) is None:
            continue
        row = university.row_with_id[lesson.load]
        weeks = university.weeks(row, spot.parity)
        # A semester of one week has no even weeks to leave room for.
        halves = (0, 1) if calendar.weeks == 1 else tuple(sorted({1 - week % 2 for week in weeks}))
        covered = range(spot.slot, spot.slot + row.length)
        slots = tuple(slot for slot in covered if calendar.period(spot.day, slot))
        yield Entry(lesson, row, spot, weeks, halves, slots)


def entries_by(university: University, timetable: Timetable, kind: str) -> dict[str, list[Entry]]:
    """The placed lessons of each "group", "teacher" or "room". One with none gets an empty list."""
    found: dict[str, list[Entry]] = defaultdict(list)
    for entry in placed_entries(university, timetable):
        if kind == "group":
            for name, parts in _shares(university, entry.row).items():
                found[name].append(replace(entry, parts=parts) if parts else entry)
        elif kind == "teacher":
            for name in entry.row.teachers:
                found[name].append(entry)
        elif entry.placement.room:
            found[entry.placement.room].append(entry)
    return found


def _shares(university: University, row: LoadRow) -> dict[str, tuple[Share, ...]]:
    shares: dict[str, tuple[Share, ...]] = {}
    for name, split, part in row.audience:
        own = (Share(part, university.group_named[name].parts(split)),) if part else ()
        shares[name] = shares.get(name, ()) + own
    return shares


def count_lanes(entries: Iterable[Entry]) -> int:
    """Halves and thirds need six lanes. Past a dozen, subgroups get lanes of unequal width."""
    counts = {share.parts for entry in entries for share in entry.parts}
    exact = math.lcm(*counts)
    return exact if exact <= _MOST_LANES else max(counts)


def arrange(entries: Sequence[Entry]) -> Column:
    """The tiles of one group, teacher or room."""
    return arrange_together([entries])


def arrange_together(columns: Iterable[Sequence[Entry]]) -> Column:
    """Columns side by side, their lanes numbered through. A stream is one tile over neighbours."""
    pieces: dict[tuple[int, int, int], dict[int, list[Entry]]] = defaultdict(dict)
    offset = 0
    for entries in columns:
        lanes = count_lanes(entries)
        for entry in sorted(entries, key=lambda each: (min(each.weeks, default=0), each.lesson)):
            for lane in _lanes_of(entry, lanes):
                for slot in entry.slots:
                    for half in entry.halves:
                        row = pieces[entry.placement.day, slot, half]
                        row.setdefault(offset + lane, []).append(entry)
        offset += lanes

    tiles: list[Tile] = []
    ends: dict[Hashable, int] = {}
    for day, slot in sorted({(day, slot) for day, slot, _half in pieces}):
        for tile in _slot_tiles(day, slot, pieces[day, slot, 0], pieces[day, slot, 1]):
            if tile.parity is not Parity.ALL:
                tiles.append(tile)
                continue
            # A long lesson carries on the tile above it.
            key = (day, tile.left, tile.right, _lessons(tile.entries))
            if key in ends and tiles[ends[key]].bottom == tile.top:
                tiles[ends[key]] = replace(tiles[ends[key]], bottom=tile.bottom)
            else:
                ends[key] = len(tiles)
                tiles.append(tile)
    return Column(offset, tiles)


def _lanes_of(entry: Entry, lanes: int) -> Iterable[int]:
    if not entry.parts:
        return range(lanes)
    spans = (range((part - 1) * lanes // of, part * lanes // of) for part, of in entry.parts)
    return {lane for span in spans for lane in span}


def _lessons(entries: Iterable[Entry]) -> tuple[Lesson, ...]:
    return tuple(entry.lesson for entry in entries)


def _slot_tiles(
    day: int, slot: int, odd: dict[int, list[Entry]], even: dict[int, list[Entry]]
) -> Iterator[Tile]:
    top = 2 * slot - 2
    both = {}
    for lane in odd.keys() & even.keys():
        if [entry.look for entry in odd[lane]] == [entry.look for entry in even[lane]]:
            entries = odd.pop(lane) + even.pop(lane)
            both[lane] = list({entry.lesson: entry for entry in entries}.values())
    for row, first, last in ((both, top, top + 2), (odd, top, top + 1), (even, top + 1, top + 2)):
        runs = groupby(
            enumerate(sorted(row.items())), lambda x: (x[1][0] - x[0], _lessons(x[1][1]))
        )
        for _key, run in runs:
            lanes = [lane for _rank, (lane, _entries) in run]
            yield Tile(tuple(row[lanes[0]]), day, first, last, lanes[0], lanes[-1] + 1)
