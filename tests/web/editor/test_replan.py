"""Repair, a faculty's re-solve and remedies: nothing changes before it is accepted."""

import pytest
from django.urls import reverse

from tests.web import factories
from tests.web.editor.support import (
    ACCOUNTING,
    FORTNIGHTLY,
    LAB,
    OTHER_PRACTICE,
    Scheduler,
    address,
    ban,
    where,
)
from timetable.domain.timetable import Timetable
from timetable.formulation.scoring import score
from timetable.web import store
from timetable.web.editor import replan
from timetable.workbench.comparison import compare

pytestmark = pytest.mark.usefixtures("inline_jobs")


@pytest.fixture(autouse=True)
def quick_repair(monkeypatch):
    monkeypatch.setattr(replan, "_REPAIR_SECONDS", 0.5)


def propose(anna, **form):
    anna.client.post(address("timetable-replan", anna.version), form)
    return anna.version.semester.runs.first()


def decide(anna, run, decision):
    url = reverse("proposal-decide", args=[run.semester_id, run.pk])
    return anna.client.post(url, {"decision": decision}, follow=True).text


def moved(version):
    return {
        change.lesson for change in compare(factories.timetable(), store.load_timetable(version))
    }


def test_a_repair_is_shown_first_keeps_edits_made_meanwhile_and_is_one_undo(anna, boris, version):
    ban(version.semester, "Ivanova", 2)
    run = propose(anna, kind="repair")
    page = anna.client.get(run.get_absolute_url(), follow=True)
    assert page.context["shifts"] == {"moved": 2}
    assert moved(version) == set()
    boris.pin(ACCOUNTING)
    assert "The changes are made" in decide(anna, run, "accept")
    assert moved(version) == {FORTNIGHTLY, OTHER_PRACTICE}
    assert store.load_timetable(version).placements[ACCOUNTING].pinned
    assert score(store.load_university(version.semester), store.load_timetable(version)).complete
    assert "already been dealt with" in decide(anna, run, "accept")
    assert anna.post("editor-undo").status_code == 200
    assert moved(version) == set()


def test_a_repair_that_a_colleague_has_overtaken_can_still_be_kept(anna, boris, version):
    ban(version.semester, "Ivanova", 2)
    run = propose(anna, kind="repair")
    boris.move(OTHER_PRACTICE, 4, 4)
    assert "Nothing was changed" in decide(anna, run, "accept")
    assert moved(version) == {OTHER_PRACTICE}
    decide(anna, run, "keep")
    assert version.semester.versions.filter(proposal=False).count() == 2


def test_re_solving_a_faculty_leaves_the_others_alone(anna, version):
    anna.move(ACCOUNTING, 4, 4)
    anna.pin(LAB)
    run = propose(anna, kind="faculty", faculty="Computing", time_limit=1)
    loads = {c.lesson.load for c in compare(*map(store.load_timetable, (version, run.result)))}
    assert loads
    assert loads.isdisjoint({"L3", "L5"})
    decide(anna, run, "discard")
    assert list(version.semester.versions.all()) == [version]


def test_a_remedy_is_found_and_applied(admin_user, semester):
    ban(semester, "Sidorov", 0, 1, 2, 3, 4)
    rest = {x: at for x, at in factories.timetable().placements.items() if x.load != "L5"}
    anna = Scheduler(admin_user, factories.version(semester, Timetable(rest)))
    assert "Sidorov is not available." in anna.get("timetable-unplaced").text
    page = anna.client.post(address("remedies-find", anna.version), {"lesson": "1:L5"}, follow=True)
    assert "Make Sidorov available on" in page.text
    anna.client.post(page.request["PATH_INFO"], {"remedy": 0})
    assert where(anna.version, ACCOUNTING)
    assert score(store.load_university(semester), store.load_timetable(anna.version)).complete
