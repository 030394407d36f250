"""Moves, pins, undo and redo, alone and with a colleague."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Barrier

import pytest
from django.db import connection

from tests.web import factories
from tests.web.editor.support import (
    ACCOUNTING,
    LAB,
    LECTURE,
    OTHER_PRACTICE,
    PRACTICE,
    Scheduler,
    address,
    ban,
    where,
)
from timetable.domain.timetable import Placement, Timetable
from timetable.formulation.scoring import score
from timetable.web import store


def valid(version):
    return score(store.load_university(version.semester), store.load_timetable(version)).complete


def test_undo_and_redo_walk_the_edits_in_order(anna, version):
    anna.move(PRACTICE, 4, 1)
    anna.move(PRACTICE, 4, 2)
    steps = [
        ("undo", (4, 1)),
        ("undo", (0, 2)),
        ("redo", (4, 1)),
        ("redo", (4, 2)),
        ("undo", (4, 1)),
    ]
    for action, expected in steps:
        assert anna.post(f"editor-{action}").status_code == 200
        assert where(version, PRACTICE) == expected
    anna.move(LAB, 3, 3)
    assert anna.post("editor-redo").json() == {"reasons": ["There is nothing to redo."]}


def test_each_undoes_their_own_edit_and_the_history_names_them(anna, boris, version):
    anna.move(PRACTICE, 4, 1)
    boris.move(ACCOUNTING, 4, 4)
    anna.post("editor-undo")
    assert (where(version, PRACTICE), where(version, ACCOUNTING)) == ((0, 2), (4, 4))
    assert [str(edit) for edit in version.edits.all()] == [
        "admin: Undid",
        "boris: Edited",
        "admin: Edited",
    ]
    page = anna.get("timetable-history").text
    assert "boris" in page
    assert "Mon, slot 1 · 201 →" in page
    anna.client.post(address("editor-revert", version, version.edits.all()[1].pk))
    assert store.load_timetable(version) == factories.timetable()


def test_a_move_from_a_stale_page_overwrites_nothing(anna, boris, version):
    stale = boris.offer(PRACTICE, 4, 2)
    anna.move(PRACTICE, 4, 1)
    response = boris.post("editor-move", changes=stale)
    assert response.status_code == 409
    assert "changed in the meantime. Now: Fri, slot 1" in response.json()["reasons"][0]
    assert where(version, PRACTICE) == (4, 1)


def test_an_undo_that_would_clash_with_a_colleagues_edit_is_refused(anna, boris, version):
    anna.move(PRACTICE, 4, 1)
    boris.move(OTHER_PRACTICE, 0, 2)
    response = anna.post("editor-undo")
    assert response.status_code == 409
    assert any("Ivanova" in reason for reason in response.json()["reasons"])
    assert valid(version)


@pytest.mark.django_db(transaction=True)
def test_of_two_moves_at_once_into_one_teachers_period_only_one_gets_in(anna, boris, version):
    offers = [(anna, anna.offer(PRACTICE, 4, 1)), (boris, boris.offer(OTHER_PRACTICE, 4, 1))]
    together = Barrier(2)

    def send(offer):
        together.wait()
        try:
            return offer[0].post("editor-move", changes=offer[1]).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(send, offers)) == [200, 409]
    assert valid(version)


def test_undo_may_bring_back_the_clash_that_the_edit_mended(admin_user, semester):
    clashing = Timetable({**factories.timetable().placements, PRACTICE: Placement(0, 1, "101")})
    anna = Scheduler(admin_user, factories.version(semester, clashing))
    assert anna.get("editor-status").json()["broken"] == ["1:L1", "1:L2"]
    anna.move(PRACTICE, 4, 1)
    assert anna.get("editor-status").json()["broken"] == []
    assert anna.post("editor-undo").status_code == 200
    assert store.load_timetable(anna.version) == clashing


def test_pins_hold_and_many_are_one_step(anna, version):
    offer = anna.offer(PRACTICE, 4, 1)
    assert anna.pin(PRACTICE, LECTURE, LAB).json()["message"] == "Pinned: 3 lessons."
    offer[0][1][4] = True
    assert "is pinned" in anna.post("editor-move", changes=offer).json()["reasons"][0]
    assert anna.get("editor-lesson", lesson="1:L2").json()["cells"] == []
    anna.post("editor-undo")
    assert store.load_timetable(version) == factories.timetable()


def test_a_released_version_refuses_edits_and_its_copy_takes_them(anna, admin_user, version):
    offer = anna.offer(PRACTICE, 4, 1)
    anna.move(LAB, 3, 3)
    version.frozen = True
    version.save(update_fields=["frozen"])
    refused = [anna.post("editor-move", changes=offer), anna.pin(LAB), anna.post("editor-undo")]
    assert [response.status_code for response in refused] == [409] * 3
    assert "Edit a copy" in anna.get("editor").text
    anna.client.post(address("version-delete", version))
    anna.client.post(address("version-copy", version), {"name": "Second"})
    Scheduler(admin_user, version.children.get(name="Second")).move(PRACTICE, 4, 1)
    assert where(version, PRACTICE) == (0, 2)


def test_edits_are_judged_by_todays_data(anna, version, semester):
    offer = anna.offer(PRACTICE, 4, 1)
    ban(semester, "Ivanova", 4)
    assert "outdated" in anna.get("editor").text
    assert "not available" in anna.post("editor-move", changes=offer).json()["reasons"][0]
    anna.move(PRACTICE, 3, 1)
    version.refresh_from_db()
    assert store.changes_since(version) == ()


def test_a_lesson_that_left_the_load_is_refused_by_name(anna, semester):
    anna.move(OTHER_PRACTICE, 4, 1)
    data = factories.university()
    store.save_university(semester, replace(data, load=data.load[:-1]), exact=True)
    assert "L6 is no longer in the load" in anna.post("editor-undo").json()["reasons"][0]
    assert "L6" in anna.get("timetable-history").text


HERE = [0, 2, "101", "all", False]


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        (None, 400),
        ([["1:L2", HERE]], 400),
        ([["L2", HERE, None]], 400),
        ([["1:L2", HERE, [-1, 1, "101", "all", False]]], 400),
        ([["1:L2", HERE, [4, 1, "101", "sometimes", False]]], 400),
        ([["1:L2", HERE, None], ["1:L2", HERE, None]], 400),
        ([], 409),
        ([["7:L2", None, HERE]], 409),
        ([["1:L2", HERE, [6, 9, "101", "all", False]]], 409),
        ([["1:L2", HERE, [4, 1, "Attic", "all", False]]], 409),
        ([["1:L2", HERE, [4, 1, None, "all", False]]], 409),
        ([["1:L2", HERE, [4, 1, "101", "odd", False]]], 409),
        ([["1:L2", HERE, [4, 1, "Lab", "all", False]]], 409),
    ],
)
def test_a_bad_move_gets_a_reason_and_changes_nothing(anna, version, changes, status):
    response = anna.post("editor-move", changes=changes)
    assert (response.status_code, bool(response.json()["reasons"])) == (status, True)
    assert store.load_timetable(version) == factories.timetable()
