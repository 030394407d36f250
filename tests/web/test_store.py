from tests.web import factories
from timetable.web import store


def test_round_trip(version, admin_client):
    assert store.load_university(version.semester) == factories.university()
    assert store.load_timetable(version) == factories.timetable()
    assert admin_client.get("/semesters/").status_code == 200
