from django.urls import reverse
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.web.people.accounts import person
from timetable.domain.rules import Rule, Scope
from timetable.domain.university import Level, Target
from timetable.web import store
from timetable.web.models import BanRequest, Semester

PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""


def press(page, name):
    page.locator("main").get_by_role("button", name=name, exact=True).click()


def test_from_an_empty_database_to_excel(page, tmp_path):
    def next_step(name):
        page.locator(".next").get_by_role("link", name=name).click()

    page.goto("/")
    page.get_by_label("Name").fill("First semester")
    press(page, "Create")

    next_step("Set the bell times")
    page.get_by_label("Slots a day").fill("4")
    page.get_by_label("The first starts at").fill("08:30")
    expect(page.get_by_label("Slot 4 ends")).to_have_value("15:30", timeout=60_000)
    press(page, "Sat")
    press(page, "Save")

    next_step("Enter the groups")
    page.locator("[data-entry] input").first.evaluate(PASTE, 'A-1\t24\t2\r\n"A ""2"""\t20\t\r\n')
    press(page, "Save")

    next_step("Enter the rooms")
    page.locator("[data-entry] input").first.evaluate(PASTE, "Hall\t60\n101\t25")
    press(page, "Save")

    next_step("Enter the load")
    load = 'Algebra\tlecture\tA-1; A "2"\tIvanova\t2\nCoding\tlab\tA-1/3\tPetrov\t1,5'
    page.locator("[data-entry] input").first.evaluate(PASTE, load)
    press(page, "Save")
    expect(page.locator(".row-faults")).to_contain_text("has no subgroup", timeout=60_000)
    page.locator("[aria-invalid=true]").fill("A-1/2")
    press(page, "Save")

    page.get_by_text("Counting finds no shortage").wait_for()
    press(page, "Solve")
    # The first solve on a machine compiles its kernels.
    expect(page.locator("#placed")).to_have_text("4 / 4", timeout=300_000)
    # So small a run may already have ended by itself.
    page.get_by_role("button", name="Stop").evaluate_all("found => found[0]?.click()")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download Excel").click()
    download.value.save_as(tmp_path / "first.xlsx")

    rows = list(load_workbook(tmp_path / "first.xlsx")["Lessons"].values)[1:]
    assert sorted(row[6] for row in rows) == ["Algebra", "Algebra", "Coding", "Coding"]
    university = store.load_university(Semester.objects.get())
    assert (university.calendar.days, university.calendar.last_slot) == ((0, 1, 2, 3, 4), 4)


def cell(page, day, slot):
    return page.locator(f"td:has([name=at-{day}-{slot}])")


def centre(locator):
    box = locator.bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def test_painting_with_the_mouse_and_the_keyboard(page, semester):
    page.goto(reverse("availability", args=[semester.pk]))
    page.get_by_role("link", name="Petrov").click()
    cell(page, 0, 1).drag_to(cell(page, 1, 2))
    cell(page, 1, 2).click()
    for key in ("3", "ArrowRight", "Space", "Shift+ArrowDown", "2", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(cell(page, 3, 3)).to_have_accessible_name("Thu 3: Avoid")
    expect(page.locator("[data-open]")).to_have_text("17")
    press(page, "Save")
    page.get_by_text("The times are saved").wait_for()
    university = store.load_university(semester)
    assert [university.periods_marked(Target.TEACHER, "Petrov", level) for level in Level] == [
        {(0, 1), (0, 2), (1, 1)},
        {(3, 3)},
        {(2, 2), (2, 3)},
    ]


def test_a_teacher_paints_with_a_finger(open_page, semester):
    phone = {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True}
    page = open_page(person("teacher", teacher="Petrov"), **phone)
    page.goto("/")
    touch = page.context.new_cdp_session(page)
    path = [("touchStart", 1), ("touchMove", 2), ("touchMove", 3), ("touchEnd", None)]
    for kind, slot in path:
        points = [centre(cell(page, 4, slot))] if slot else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    press(page, "Save")
    page.get_by_text("Saved. A new").wait_for()
    assert list(BanRequest.objects.values_list("day", "slot")) == [(4, 1), (4, 2), (4, 3)]


def test_an_exception_is_entered_by_searching(page, semester):
    page.goto(reverse("rules", args=[semester.pk]))
    page.locator("#teacher_max_days").get_by_role("link", name="Add an exception").click()
    page.get_by_label("Which ones").fill("petr")
    page.get_by_role("option", name="Petrov").click()
    page.get_by_label("Work it out from the load").uncheck()
    page.get_by_label("Number").fill("2")
    page.get_by_label("Hard: never broken").check()
    press(page, "Save")
    page.get_by_text("Teachers: Petrov").wait_for()
    expected = Rule("teacher_max_days", Scope.TEACHER, ("Petrov",), "2", hard=True)
    assert store.load_university(semester).rules == (expected,)
