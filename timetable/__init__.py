"""University timetabling: read a problem, solve it, score it, and write the timetable.

These names are the whole of the package's public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from timetable.api import read, solve, write
    from timetable.domain.errors import InputError
    from timetable.formulation.scoring import score

# Loaded on first use, so that each command pays only for what it needs.
_HOMES = {
    "InputError": "timetable.domain.errors",
    "read": "timetable.api",
    "score": "timetable.formulation.scoring",
    "solve": "timetable.api",
    "write": "timetable.api",
}

__all__ = ["InputError", "read", "score", "solve", "write"]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
