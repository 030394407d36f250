"""Users in each role."""

from django.contrib.auth.models import User
from django.test import Client

from timetable.web.models import Member


def person(role, username=None, password=None, **names):
    user = User.objects.create_user(
        username or role,
        password=password,
        is_staff=role != "teacher",
        is_superuser=role == "administrator",
    )
    Member.objects.create(user=user, role=role, **names)
    return user


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client
