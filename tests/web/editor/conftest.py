import pytest


@pytest.fixture
def colleague(django_user_model):
    return django_user_model.objects.create_superuser("boris")


@pytest.fixture
def anna(admin_user, version):
    from tests.web.editor.support import Scheduler

    return Scheduler(admin_user, version)


@pytest.fixture
def boris(colleague, version):
    from tests.web.editor.support import Scheduler

    return Scheduler(colleague, version)
