"""The 19 terms. `domain.rule_kinds` names and weighs them; these modules say what they count."""

from timetable.formulation.terms import (
    balance,
    daily_load,
    days,
    doubles,
    isolation,
    lunch,
    order,
    room_fit,
    room_preference,
    room_stability,
    spread,
    timing,
    travel,
    unpopular_times,
    windows,
    wishes,
)
from timetable.formulation.terms.unit import Units

UNITS: Units = {
    **windows.UNITS,
    **isolation.UNITS,
    **daily_load.UNITS,
    **balance.UNITS,
    **days.UNITS,
    **lunch.UNITS,
    **unpopular_times.UNITS,
    **wishes.UNITS,
    **travel.UNITS,
    **spread.UNITS,
    **order.UNITS,
    **doubles.UNITS,
    **timing.UNITS,
    **room_fit.UNITS,
    **room_preference.UNITS,
    **room_stability.UNITS,
}
