from datetime import UTC, datetime
from unittest import mock

import pytest

from tests.domain import autumn
from tests.web import factories


@pytest.fixture
def clock():
    """It is Tuesday of week 2 in Berlin, and still Monday by the server's clock."""
    now = datetime(2026, 9, 7, 23, 30, tzinfo=UTC)
    with mock.patch("timetable.web.publishing.contents.timezone") as timezone:
        timezone.now.return_value = now
        yield timezone.now


@pytest.fixture
def semester(db, clock):
    return factories.semester(autumn.UNIVERSITY)


@pytest.fixture
def version(semester):
    return factories.version(semester, autumn.TIMETABLE)


@pytest.fixture
def released(version):
    from timetable.web.publishing.releasing import release

    return release(version)
