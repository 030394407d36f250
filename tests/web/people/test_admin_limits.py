import pytest
from django.urls import reverse

from tests.web.people.accounts import person, signed_in
from timetable.web.models import LoadTeacher


@pytest.fixture
def editor(semester):
    return signed_in(person("editor", department="Software"))


def admin_url(model, page, *key):
    return reverse(f"admin:timetable_{model}_{page}", args=key)


def listed(client, model):
    return {
        str(each) for each in client.get(admin_url(model, "changelist")).context["cl"].result_list
    }


def new_row(semester, teacher):
    data = {"semester": semester.pk, "discipline": semester.disciplines.first().pk}
    data |= {"per_week": 1, "length": 1, "room_need": "required", "code": "NEW"}
    data |= {"department": semester.departments.get(name="Finance").pk}
    for prefix, count in (("audience", 1), ("teaching", 1), ("allowed_rooms", 0)):
        data |= {f"{prefix}-TOTAL_FORMS": count, f"{prefix}-INITIAL_FORMS": 0}
    data |= {"audience-0-group": semester.groups.first().pk, "audience-0-part": 0}
    return data | {"teaching-0-teacher": semester.teachers.get(name=teacher).pk}


def test_lists_hold_only_the_department(editor, semester):
    assert listed(editor, "teacher") == {"Petrov"}
    assert listed(editor, "loadrow") == {"L3 Programming", "L4 Programming"}
    query = "?app_label=timetable&model_name=loadteacher&field_name=teacher"
    found = editor.get(reverse("admin:autocomplete") + query).json()["results"]
    assert [each["text"] for each in found] == ["Petrov"]


def test_a_rows_own_department_decides_before_its_teachers(editor, semester):
    departments = {each.name: each for each in semester.departments.all()}
    semester.load.filter(code="L3").update(department=departments["Finance"])
    semester.load.filter(code="L5").update(department=departments["Software"])
    shared = semester.load.get(code="L4")
    LoadTeacher.objects.create(row=shared, teacher=semester.teachers.get(name="Ivanova"))
    assert listed(editor, "loadrow") == {"L5 Accounting"}


def test_anothers_records_cannot_be_read_changed_or_deleted(editor, semester):
    ivanova, row = semester.teachers.get(name="Ivanova"), semester.load.get(code="L1")
    for model, record in (("teacher", ivanova), ("loadrow", row)):
        for page in ("change", "history", "delete"):
            assert editor.get(admin_url(model, page, record.pk)).status_code == 302
        editor.post(admin_url(model, "delete", record.pk), {"post": "yes"})
        chosen = {"action": "delete_selected", "_selected_action": record.pk, "post": "yes"}
        editor.post(admin_url(model, "changelist"), chosen)
    editor.post(admin_url("teacher", "change", ivanova.pk), {"semester": semester.pk, "name": "X"})
    assert semester.teachers.filter(name="Ivanova").exists()
    assert semester.load.filter(code="L1").exists()


def test_groups_and_rooms_are_read_only(editor, semester):
    for model, record in (("group", semester.groups.first()), ("room", semester.rooms.first())):
        assert editor.post(admin_url(model, "change", record.pk), {}).status_code == 403


def test_what_an_editor_adds_is_the_departments(editor, semester):
    refused = editor.post(admin_url("loadrow", "add"), new_row(semester, "Ivanova"))
    assert refused.status_code == 200
    assert editor.post(admin_url("loadrow", "add"), new_row(semester, "Petrov")).status_code == 302
    assert semester.load.get(code="NEW").department.name == "Software"


def test_the_admin_is_no_way_round_the_approval_of_a_no(editor, semester):
    petrov = semester.teachers.get(name="Petrov")
    data = {"semester": semester.pk, "name": "Petrov A.", "availability-0-level": "no"}
    data |= {"availability-TOTAL_FORMS": 1, "availability-INITIAL_FORMS": 0}
    assert editor.post(admin_url("teacher", "change", petrov.pk), data).status_code == 302
    assert not semester.availability.exists()


def test_a_teacher_on_anothers_load_cannot_be_deleted(editor, semester):
    petrov = semester.teachers.get(name="Petrov")
    LoadTeacher.objects.create(row=semester.load.get(code="L1"), teacher=petrov)
    assert editor.post(admin_url("teacher", "delete", petrov.pk), {"post": "y"}).status_code == 403
    chosen = {"action": "delete_selected", "_selected_action": petrov.pk, "post": "yes"}
    editor.post(admin_url("teacher", "changelist"), chosen)
    assert semester.teachers.filter(name="Petrov").exists()
