"""Choosing a room for a lesson, and finding free ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from timetable.domain.timetable import Placement
from timetable.domain.university import Lesson, Room
from timetable.workbench.board import Board, Spot, Verdict


@dataclass(frozen=True, slots=True)
class RoomChoice:
    room: Room | None
    placement: Placement
    verdict: Verdict


def best_room(board: Board, lesson: Lesson, spot: Spot) -> RoomChoice | None:
    """The cheapest legal one of the likely rooms, else an illegal one; None if none is free."""
    choices = [_priced(board, lesson, spot, room) for room in _likely(board, lesson, spot)]
    if choices and not any(choice.verdict.legal for choice in choices):
        faults = {violation.rule for choice in choices for violation in choice.verdict.broken}
        if any("move" in rule or "room" in rule or rule == "travel_time" for rule in faults):
            choices += (_priced(board, lesson, spot, r) for r in _by_building(board, lesson, spot))
    return min(choices, key=_merit, default=None)


def room_choices(board: Board, lesson: Lesson, spot: Spot, most: int = 30) -> list[RoomChoice]:
    """The free rooms that the lesson could legally take then, the cheapest first."""
    rooms = dict.fromkeys(
        [*_likely(board, lesson, spot), *islice(_free(board, lesson, spot), most)]
    )
    choices = (_priced(board, lesson, spot, room) for room in rooms)
    return sorted((choice for choice in choices if choice.verdict.legal), key=_merit)[:most]


def free_rooms(
    board: Board,
    spot: Spot,
    *,
    length: int = 1,
    seats: int = 0,
    features: frozenset[str] = frozenset(),
    building: str = "",
) -> list[Room]:
    """The rooms that are open and free in all of the spot's weeks, the smallest first."""
    university = board.university
    if not university.calendar.holds(spot.day, spot.slot, length):
        return []
    slots = range(spot.slot, spot.slot + length)
    weeks = spot.parity.select(university.calendar.all_weeks)
    rooms = (
        room
        for room in university.rooms
        if room.capacity >= seats and features <= room.features and building in ("", room.building)
        if board.occupants(room, spot.day, slots, weeks) == []
    )
    return sorted(rooms, key=lambda room: (room.capacity, room.name))


def _priced(board: Board, lesson: Lesson, spot: Spot, room: Room | None) -> RoomChoice:
    placement = spot.placement(room.name if room else None)
    return RoomChoice(room, placement, board.judge({lesson: placement}))


def _merit(choice: RoomChoice) -> tuple[int, float]:
    return len(choice.verdict.broken), choice.verdict.delta


def _free(board: Board, lesson: Lesson, spot: Spot) -> Iterator[Room | None]:
    return (room for room, inside in board.rooms(lesson, spot) if not inside)


def _by_building(board: Board, lesson: Lesson, spot: Spot) -> list[Room | None]:
    best: dict[str, Room | None] = {}
    for room in _free(board, lesson, spot):
        best.setdefault(room.building if room else "", room)
    return list(best.values())


def _likely(board: Board, lesson: Lesson, spot: Spot) -> list[Room | None]:
    """Pricing every room in every cell would be slow, and only these can be the cheapest: a room
    that the row uses already, the best fit, and the best fit where its people are that day."""
    free = list(_free(board, lesson, spot))
    if len(free) < 2:
        return free
    row, view = board.row(lesson), board.view
    own = sorted(view.of_rows(row), key=lambda entry: entry.lesson != lesson)
    names = {room.name if room else None for room in free}
    # Its present room comes first, and so wins a tie.
    likely = [entry.room for entry in own if entry.placement.room in names]
    likely.append(free[0])
    visited = {
        entry.building
        for person in view.roster.people_of[row.id]
        for entry in view.of_person(person, spot.day)
        if entry.building and entry.lesson != lesson
    }
    for building in sorted(visited):
        likely += islice((room for room in free if room and room.building == building), 1)
    return list(dict.fromkeys(likely))
