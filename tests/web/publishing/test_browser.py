from django.urls import reverse
from playwright.sync_api import expect

from tests.domain.autumn import on


def test_a_scheduler_releases_and_moves_a_lesson_and_a_student_sees_it(page, open_page, version):
    page.goto(reverse("semester-home", args=[version.semester_id]))
    page.get_by_role("link", name="Release…").click()
    page.get_by_role("button", name="Release to the public").click()
    page.get_by_role("link", name="Changes for one date").click()
    page.get_by_label("Group, teacher or room").fill("bob")
    page.get_by_role("link", name="Bob").click()
    page.get_by_role("link", name="Change: Coding").click()
    page.get_by_label("Date", exact=True).fill(str(on(2, 2)))
    page.get_by_text("This fits").wait_for()
    page.get_by_label("Slot").select_option(label="1 · 09:00 (not free)")
    page.get_by_text("already has Algebra in slot 2").wait_for()
    page.get_by_label("Slot").select_option(label="3 · 13:30 (free)")
    page.get_by_text("This fits").wait_for()
    page.get_by_role("button", name="Publish the change").click()
    page.get_by_text("The change is published").wait_for()

    phone = open_page(None, viewport={"width": 360, "height": 740}, is_mobile=True)
    phone.goto("/")
    phone.get_by_role("link", name="Open the published timetable").click()
    phone.get_by_role("link", name="A", exact=True).click()
    phone.get_by_role("navigation", name="Subgroup").get_by_role("link", name="2").click()
    phone.get_by_role("heading", name="A/2").wait_for()
    expect(phone.locator(".today-card .moved")).to_contain_text("to 09.09 13:30")
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    phone.get_by_role("link", name="Search").click()
    phone.locator("#recent").get_by_role("link", name="A/2").wait_for()
    phone.get_by_label("Group, teacher or room").fill("hal")
    phone.locator("#found").get_by_role("link", name="Hall").wait_for()
