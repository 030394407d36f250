"""Which lessons have moved between two timetables, given that a row's weekly lessons are alike."""

from collections import defaultdict
from collections.abc import Callable

from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import Lesson, University


def _time(placement: Placement) -> tuple[object, ...]:
    return placement.day, placement.slot, placement.parity


def _spot(placement: Placement) -> tuple[object, ...]:
    return *_time(placement), placement.room


def align(timetable: Timetable, before: Timetable) -> Timetable:
    """Renumber like lessons, so that two which only traded places have not moved."""
    alike = defaultdict(list)
    for lesson in timetable.placements:
        alike[lesson.load, lesson.fortnightly].append(lesson)
    placements = {}
    for lessons in alike.values():
        free = [timetable.placements[lesson] for lesson in lessons]
        keys: tuple[Callable[[Placement], object], ...] = (_spot, _time, lambda _placement: None)
        for key in keys:
            for lesson in lessons:
                old = before.placements.get(lesson)
                matches = [new for new in free if old and key(new) == key(old)]
                if matches and lesson not in placements:
                    placements[lesson] = matches[0]
                    free.remove(matches[0])
        rest = [lesson for lesson in lessons if lesson not in placements]
        placements.update(zip(rest, free, strict=True))
    return Timetable(placements)


def moved_lessons(
    university: University, before: Timetable, after: Timetable
) -> tuple[Lesson, ...]:
    """Of the lessons that were placed and still exist, those that are not where they were."""
    old, new = before.placements, after.placements
    return tuple(
        lesson
        for lesson in university.lessons
        if lesson in old and (lesson not in new or _spot(new[lesson]) != _spot(old[lesson]))
    )
