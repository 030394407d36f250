from django.urls import reverse

from tests.web import factories
from tests.web.people.accounts import person, signed_in
from timetable.web.models import Member


def rename(client, record, name):
    data = {"semester": record.semester_id, "name": name}
    data |= {"availability-TOTAL_FORMS": 0, "availability-INITIAL_FORMS": 0}
    url = reverse(f"admin:timetable_{record._meta.model_name}_change", args=[record.pk])
    client.post(url, data)
    record.refresh_from_db()
    assert record.name == name


def test_accounts_follow_their_teacher_and_their_department(admin_client, semester):
    user = person("editor", department="Software", teacher="Ivanova")
    rename(admin_client, semester.teachers.get(name="Ivanova"), "Orlova")
    rename(admin_client, semester.departments.get(name="Software"), "Informatics")
    member = Member.objects.get(user=user)
    assert (member.teacher, member.department) == ("Orlova", "Informatics")


def test_an_account_stays_with_the_name_in_the_later_semester(admin_client, semester):
    user = person("teacher", teacher="Ivanova")
    factories.semester(name="Spring")
    rename(admin_client, semester.teachers.get(name="Ivanova"), "Orlova")
    assert Member.objects.get(user=user).teacher == "Ivanova"


def test_an_editors_renaming_gives_nobody_another_departments_teacher(semester):
    user = person("editor", department="Software", teacher="Petrov")
    spring = factories.semester(name="Spring")
    spring.teachers.filter(name="Sidorov").delete()
    rename(signed_in(user), spring.teachers.get(name="Petrov"), "Sidorov")
    assert Member.objects.get(user=user).teacher == "Petrov"
