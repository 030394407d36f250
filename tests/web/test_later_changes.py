"""What becomes of a timetable when its semester's data change afterwards."""

from dataclasses import replace
from datetime import timedelta
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone

from tests.web import factories
from timetable.domain.university import Lesson
from timetable.web import store


@pytest.mark.parametrize(("frozen", "teacher"), [(False, "Orlov"), (True, "Sidorov")])
def test_the_export_is_what_the_editor_shows_with_todays_signatures(
    admin_client, semester, version, frozen, teacher
):
    semester.versions.update(frozen=frozen)
    semester.signatories.create(title="Dean", name="Zhukova")
    semester.teachers.filter(name="Sidorov").update(name="Orlov")
    address = reverse("version-export", args=[semester.pk, version.pk])
    file = admin_client.get(address, {"group": "EC-21"}).getvalue()
    text = str([list(sheet.values) for sheet in openpyxl.load_workbook(BytesIO(file))])
    assert "Zhukova" in text
    assert teacher in text


@pytest.mark.parametrize(("discipline", "kept"), [("Algebra", True), ("History", False)])
def test_a_deleted_rows_place_goes_only_to_the_same_lesson(semester, version, discipline, kept):
    semester.load.filter(code="L6").delete()
    *rows, last = factories.university().load
    load = (*rows, replace(last, discipline=discipline))
    store.save_university(semester, factories.university(load=load))
    assert (Lesson("L6", 1) in store.carry_over(version).placements) is kept


def test_snapshots_that_nothing_rests_on_are_cleared_away(semester, version):
    def snapshot(seats):
        semester.rooms.filter(name="Hall").update(capacity=seats)
        return store.take_snapshot(semester).pk

    of_run, _unused, taken_again = snapshot(101), snapshot(102), snapshot(103)
    semester.runs.create(snapshot_id=of_run, time_limit=1)
    semester.snapshots.update(taken=timezone.now() - timedelta(hours=1))
    assert snapshot(103) == taken_again
    newest = snapshot(104)
    left = set(semester.snapshots.values_list("pk", flat=True))
    assert left == {version.snapshot_id, of_run, taken_again, newest}


def test_an_export_without_bell_times_is_refused_in_words(admin_client, semester, version):
    semester.periods.all().delete()
    address = reverse("version-export", args=[semester.pk, version.pk])
    assert "There are no periods" in admin_client.get(address, follow=True).text
