"""A small invented FET file, to which tests add constraints and timetables."""

from xml.sax.saxutils import escape

from timetable.domain.timetable import Placement, Timetable
from timetable.domain.university import Lesson

DAYS, HOURS = "ABC", "123456"
SPACE_WORDS = ("Room", "Building", "Space")


def fields(**values):
    """A list repeats its tag, and a dict nests."""
    return "".join(
        f"<{tag}>{fields(**item) if isinstance(item, dict) else escape(str(item))}</{tag}>\n"
        for tag, value in values.items()
        for item in (value if isinstance(value, list) else [value])
    )


def constraint(kind, weight=100, **values):
    return kind, fields(**{f"Constraint{kind}": {"Weight_Percentage": weight, **values}})


def ids(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def periods(tag, text, prefix=""):
    cells = [{f"{prefix}Day": day, f"{prefix}Hour": hour} for day, hour in text.split()]
    return {f"Number_of_{tag}s": len(cells), tag: cells}


def rooms(*names):
    return {"Number_of_Preferred_Rooms": len(names), "Preferred_Room": list(names)}


def named(*names):
    return [{"Name": name} for name in names]


def activity(number, teacher, students, tags, first=0):
    return {
        "Teacher": teacher,
        "Subject": "Maths",
        "Activity_Tag": tags,
        "Students": students,
        "Duration": 1,
        "Total_Duration": 2 if first else 1,
        "Id": number,
        "Activity_Group_Id": first,
        "Active": "true",
    }


def sample(*constraints):
    """Teacher T gives 1 and 2 (one split activity, tag x), 3 (tag y) and 4 to group G of year Y.

    Teacher U gives 5 to group H. Rooms R1 and R3 are in one building, and R2 is in another.
    """
    every = [constraint("BasicCompulsoryTime"), constraint("BasicCompulsorySpace"), *constraints]
    space = [xml for kind, xml in every if any(word in kind for word in SPACE_WORDS)]
    time = [xml for _kind, xml in every if xml not in space]
    groups = [{"Name": name, "Number_of_Students": 20} for name in "GH"]
    places = [("R1", "North", 30), ("R2", "South", 30), ("R3", "North", 30), ("Tiny", "North", 5)]
    lists = fields(
        Mode="Official",
        Institution_Name="Invented school",
        Days_List={"Number_of_Days": len(DAYS), "Day": named(*DAYS)},
        Hours_List={"Number_of_Hours": len(HOURS), "Hour": named(*HOURS)},
        Subjects_List={"Subject": named("Maths")},
        Activity_Tags_List={"Activity_Tag": named("x", "y")},
        Teachers_List={"Teacher": named("T", "U")},
        Students_List={"Year": {"Name": "Y", "Number_of_Students": 40, "Group": groups}},
        Activities_List={
            "Activity": [
                activity(1, "T", "G", "x", first=1),
                activity(2, "T", "G", "x", first=1),
                activity(3, "T", "G", "y"),
                activity(4, "T", "G", []),
                activity(5, "U", "H", []),
            ]
        },
        Buildings_List={"Building": named("North", "South")},
        Rooms_List={"Room": [{"Name": n, "Building": b, "Capacity": c} for n, b, c in places]},
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">\n{lists}'
        f"<Time_Constraints_List>\n{''.join(time)}</Time_Constraints_List>\n"
        f"<Space_Constraints_List>\n{''.join(space)}</Space_Constraints_List>\n</fet>\n"
    )


def saved(folder, text, name="sample.fet"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def timetable(text):
    """`A1 B2@R1 …` for activities 1, 2 …; the fifth is at C1 unless it is given."""
    words = text.split()
    return Timetable(
        {
            Lesson(str(number), 1): Placement(DAYS.index(word[0]), int(word[1]), word[3:] or None)
            for number, word in enumerate([*words, "C1"][:5], 1)
        }
    )
