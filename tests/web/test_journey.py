"""The main job, in a real browser and with real child processes."""

import re

from playwright.sync_api import expect

from tests.servers import wait_for
from tests.support import public_data
from tests.web import factories
from timetable.formats.workbook import read_workbook
from timetable.formulation.scoring import score
from timetable.generator import generate
from timetable.web.models import Run

# The first solve on a machine compiles the kernels.
COMPILING = 300_000


def test_an_institute_goes_from_upload_to_download(open_page, admin_user, tmp_path):
    institute = public_data("university/institute")
    page = open_page()
    page.goto("/login/")
    page.get_by_label("Username").fill(admin_user.username)
    page.get_by_label("Password").fill("password")
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("Name", exact=True).fill("Autumn")
    page.get_by_role("button", name="Create").click()
    page.get_by_role("navigation", name="Sections").get_by_text("Import").click()
    page.get_by_label("File", exact=True).set_input_files(list(institute.glob("*.csv")))
    page.get_by_role("button", name="Upload").click()
    expect(page.locator("#lessons")).to_have_text("2,771")

    page.get_by_role("link", name="Go on to Solve").click()
    page.get_by_label("Search for").select_option("15 minutes")
    page.get_by_role("button", name="Solve").click()
    expect(page.locator("#placed")).to_have_text("2,771 / 2,771", timeout=COMPILING)
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Every lesson is placed")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Excel").click()
    download.value.save_as(tmp_path / "timetable.xlsx")

    timetable = read_workbook(tmp_path / "timetable.xlsx").timetable
    assert len(timetable.placements) == 2771
    assert score(read_workbook(institute).university, timetable).complete


def test_solve_stop_and_continue(page):
    semester = factories.semester(generate(240, 0)[0])
    page.goto(f"/semesters/{semester.pk}/runs/")
    page.get_by_label("Search for").select_option("1 hour")
    page.get_by_role("button", name="Solve").dblclick()
    expect(page.locator(".chart circle")).to_be_visible(timeout=COMPILING)
    semester.rooms.filter(pk=semester.rooms.first().pk).update(capacity=999)
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Stopped")
    first = Run.objects.get()
    page.get_by_text("This timetable is outdated").click()
    expect(page.get_by_text(re.compile(r"seats \d+ → 999"))).to_be_visible()

    page.get_by_role("link", name="Technical details").click()
    expect(page.locator("#warm-starts tbody tr")).to_have_count(19)
    expect(page.locator("#free")).to_have_text(f"{first.details['variables']['free']:,}")
    page.go_back()

    semester.rooms.update(capacity=999)
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text(f"based on “{first}”")).to_be_visible()
    wait_for(Run.objects.filter(start=first.result, cost__isnull=False).exists)
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Stopped")
    expect(page.get_by_text("This timetable is outdated")).to_have_count(0)
    second = Run.objects.first()
    assert second.result.parent == first.result
    assert second.placed >= first.placed
