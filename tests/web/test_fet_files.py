import pytest

from benchmarks import fet_cl
from tests.formats.fet.test_files import example
from tests.web import factories
from timetable.formats.files import read_problem
from timetable.web import store


@pytest.mark.django_db
@pytest.mark.parametrize("name", [fet_cl.UNIVERSITIES[index] for index in (1, 7, 13)])
def test_a_fet_file_is_stored_with_nothing_lost(name):
    university = read_problem(example(name)).university
    assert store.load_university(factories.semester(university)) == university
