"""Why it does not fit: counting and matching checks that need no solving.

Each finding is a proof that some lesson must stay out. Finding none proves nothing.
"""

from timetable.domain.timetable import Timetable
from timetable.domain.university import University
from timetable.workbench.diagnosis.demand import Demand
from timetable.workbench.diagnosis.finding import Finding
from timetable.workbench.diagnosis.people import overloaded_people
from timetable.workbench.diagnosis.rooms import room_shortages
from timetable.workbench.diagnosis.rows import impossible_rows
from timetable.workbench.diagnosis.rules import contradictions, impossible_pins

__all__ = ["Finding", "diagnose"]


def diagnose(university: University, timetable: Timetable | None = None) -> list[Finding]:
    """The causes that keep lessons out. With a timetable, its pins are checked too."""
    demand = Demand(university)
    findings = list(impossible_rows(demand))
    # A row that fits nowhere would turn up again in every shortage that it is part of.
    explained = {row for finding in findings for row in finding.rows}
    rows = [row for row in university.load if row.lessons and row.id not in explained]
    findings += overloaded_people(demand, rows)
    findings += room_shortages(demand, rows)
    findings += contradictions(demand, rows)
    if timetable is not None:
        findings += impossible_pins(university, timetable)
    return findings
