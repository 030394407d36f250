"""Finding a semester's records by what is typed."""

from collections.abc import Iterable
from itertools import islice

from django.http import Http404, JsonResponse
from django.views.decorators.http import require_safe

from timetable.domain.spelling import fold
from timetable.domain.university import LoadRow, University
from timetable.web import store
from timetable.web.middleware import SemesterRequest
from timetable.workbench.wording import row_name

_OFFERED = 20


def row_label(row: LoadRow) -> str:
    return f"{row_name(row)} · {row.id}"


def labels(university: University, kind: str) -> dict[str, str]:
    """Every name of one kind, with the words under which it is listed."""
    if kind == "load":
        return {row.id: row_label(row) for row in university.load}
    teachers, load = university.teachers, university.load
    names: dict[str, Iterable[str]] = {
        "room": university.room_named,
        "group": university.group_named,
        "teacher": university.teacher_named,
        "faculty": (group.faculty for group in university.groups),
        "department": (each.department for records in (teachers, load) for each in records),
        "discipline": (row.discipline for row in load),
    }
    if kind not in names:
        raise Http404
    return {name: name for name in sorted(set(names[kind]) - {""})}


def matching(labelled: dict[str, str], query: str) -> list[str]:
    """The names whose labels hold every word, whatever the case or the alphabet of look-alikes."""
    words = [fold(word) for word in query.split()]
    return [name for name, label in labelled.items() if all(w in fold(label) for w in words)]


@require_safe
def search(request: SemesterRequest, semester_id: int) -> JsonResponse:
    labelled = labels(store.load_university(request.semester), request.GET.get("kind", ""))
    found = islice(matching(labelled, request.GET.get("q", "")), _OFFERED)
    return JsonResponse({"found": [{"name": name, "label": labelled[name]} for name in found]})
