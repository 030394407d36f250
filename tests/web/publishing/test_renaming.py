import pytest

from tests.domain.autumn import on
from tests.web.publishing.reading import change, events, get, lessons
from timetable.web import store
from timetable.web.publishing.releasing import release

pytestmark = pytest.mark.usefixtures("released")


def release_again(semester, from_week=5):
    draft = store.create_version(semester, store.carry_over(semester.latest_version()), "Next")
    return release(draft, from_week=from_week)


def dates(semester, kind, name):
    return [(str(event["UID"]), event.start) for event in events(semester, kind, name)]


@pytest.mark.parametrize("from_week", [1, 5])
@pytest.mark.parametrize(("kind", "old"), [("group", "A"), ("teacher", "Ada"), ("room", "Hall")])
def test_a_subscription_outlives_changes_of_name(semester, kind, old, from_week):
    before = dates(semester, kind, old)
    assert before
    for was, now in ((old, "Second"), ("Second", "Third")):
        getattr(semester, f"{kind}s").filter(name=was).update(name=now)
        assert release_again(semester, from_week).lessons_changed == 0
    for name in (old, "Second", "Third"):
        assert dates(semester, kind, name) == before
        assert get(semester, kind, name, "lessons.json").json()["name"] == "Third"


def test_a_name_that_is_given_to_another_leads_to_its_new_bearer(semester):
    semester.teachers.filter(name="Ada").update(name="Ada Senior")
    semester.teachers.filter(name="Di").update(name="Ada")
    release_again(semester)
    assert {each["discipline"] for each in lessons(semester, "teacher", "Ada")} == {"Logic"}


def test_a_change_for_one_date_follows_its_room_and_its_substitute(admin_client, semester):
    change(admin_client, semester, "logic", on(9, 0), room="Hall", teacher0="Cy")
    semester.rooms.filter(name="Hall").update(name="Aula")
    semester.teachers.filter(name="Cy").update(name="Cyrus")
    release_again(semester)
    [lesson] = [each for each in lessons(semester, "group", "B/1") if each["status"] == "changed"]
    assert (lesson["room"], lesson["teachers"]) == ("Aula", ["Cyrus"])


def test_going_back_to_an_earlier_release_keeps_both_addresses(semester, version):
    before = dates(semester, "group", "A")
    semester.groups.filter(name="A").update(name="Z")
    release_again(semester)
    release(version, from_week=6)
    assert dates(semester, "group", "A") == dates(semester, "group", "Z") == before
