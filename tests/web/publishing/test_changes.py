from datetime import UTC

import pytest
from django.urls import reverse

from tests.domain.autumn import HOLIDAY, on
from tests.web.publishing.reading import change, change_url, events, get, lessons

pytestmark = pytest.mark.usefixtures("released")


def test_a_cancelled_lesson_shows_as_cancelled_everywhere(admin_client, semester):
    assert "Cancelled" not in get(semester, "group", "B/1").text
    change(admin_client, semester, "logic", on(2, 0), action="cancel", note="<Ill>")
    for kind, name in (("group", "B/1"), ("teacher", "Di"), ("room", "101")):
        page = get(semester, kind, name).text
        assert "Cancelled" in page
        assert "&lt;Ill&gt;" in page
        cancelled = [e for e in events(semester, kind, name) if e.get("status") == "CANCELLED"]
        assert [(e.start.date(), e["summary"]) for e in cancelled] == [
            (on(2, 0), "Cancelled: Logic (practice)")
        ]


def test_each_kind_of_feed_expands_to_the_timetables_dates(admin_client, semester):
    """Week 3 begins with a holiday, and the clocks go back before week 9."""
    change(admin_client, semester, "algebra", on(2, 2), date=on(2, 3), slot=3, room="Far")
    change(admin_client, semester, "lab2", on(4, 1), teacher0="Cy")

    def at(day, summer, weeks):
        return {f"{on(w, day)} {int(summer[:2]) + (w > 8):02}{summer[2:]}" for w in weeks}

    every = set(range(1, 11))
    usual = at(0, "07:00", every - {3}) | at(2, "08:40", every - {2})
    algebra, french = usual | at(3, "11:30", [2]), at(3, "07:00", [2, 3, 9])
    odd, even = at(1, "11:30", [1, 3, 5, 7, 9]), at(1, "11:30", [2, 4, 6, 8, 10])
    for (kind, name, query), expected in (
        (("group", "A", {}), algebra | french | odd | even),
        (("group", "A", {"subgroup": ["2", "language:1"]}), algebra | even),
        (("teacher", "Cy", {}), french | at(1, "11:30", [4])),
        (("teacher", "Bob", {}), odd | even - at(1, "11:30", [4])),
        (("room", "Hall", {}), usual),
        (("room", "Far", {}), at(3, "11:30", [2])),
    ):
        held = [event for event in events(semester, kind, name, **query) if "status" not in event]
        assert [f"{e.start.astimezone(UTC):%Y-%m-%d %H:%M}" for e in held] == sorted(expected)


def test_a_clash_is_refused_with_its_cause(admin_client, semester):
    refused = change(admin_client, semester, "logic", on(2, 0), slot=1, room="Hall")
    assert refused.context["objections"] == [
        "B/1 already has Algebra in slot 1.",
        "Room Hall is taken in slot 1 by Algebra.",
    ]
    assert "what is different" in change(admin_client, semester, "logic", on(2, 0)).text
    assert change(admin_client, semester, "logic", on(2, 0), date="0001-01-01").status_code == 200
    assert not semester.dated_changes.exists()


def test_the_form_suggests_for_the_chosen_time_and_a_check_saves_nothing(admin_client, semester):
    form = change(
        admin_client, semester, "logic", on(2, 0), date=on(2, 1), slot=3, check=1
    ).context["form"]

    def offered(field):
        groups = form.fields[field].widget.choices[1:]
        return [value for _title, choices in groups for value, _label in choices]

    assert (offered("room"), offered("teacher0")) == (["Hall", "Far"], ["Ada", "Cy"])
    assert not semester.dated_changes.exists()


def test_a_change_is_undone_only_if_its_place_is_still_free(admin_client, semester):
    def undo(row):
        return admin_client.post(
            reverse("dated-change-undo", args=[semester.pk, row.pk]), follow=True
        )

    change(admin_client, semester, "algebra", on(2, 0), action="cancel")
    change(admin_client, semester, "logic", on(2, 0), slot=1)
    first, second = semester.dated_changes.all()
    assert "cannot go back" in undo(first).text
    undo(second)
    undo(first)
    assert {each["status"] for each in lessons(semester, "group", "B/1")} == {"planned"}


def test_a_whole_day_is_cancelled_at_once(admin_client, semester):
    change(admin_client, semester, "algebra", on(2, 2), date=on(2, 0), slot=4)
    url = reverse("dated-cancel-day", args=[semester.pk]) + "?kind=group&name=B/1"
    assert "3 lessons are cancelled" in admin_client.post(url, {"date": on(2, 0)}, follow=True).text
    week = lessons(semester, "group", "B/1", **{"from": on(2, 0), "to": on(2, 6)})
    assert [each["status"] for each in week] == ["cancelled"] * 3


def test_a_holidays_lessons_are_offered_for_making_up(admin_client, semester):
    query = {"kind": "teacher", "name": "Di", "week": 3}
    page = admin_client.get(reverse("dated-changes", args=[semester.pk]), query)
    assert change_url(semester, "logic", HOLIDAY) in page.text
    change(admin_client, semester, "logic", HOLIDAY, date=on(3, 4))
    assert on(3, 4) in [event.start.date() for event in events(semester, "teacher", "Di")]
