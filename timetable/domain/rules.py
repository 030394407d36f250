"""A rule as the scheduler writes it. `rule_kinds` lists the kinds, and `rulebook` applies them."""

from dataclasses import dataclass
from enum import StrEnum


class Scope(StrEnum):
    """Whom a rule is for, from the widest to the narrowest."""

    EVERYONE = "everyone"
    FACULTY = "faculty"
    DEPARTMENT = "department"
    GROUP = "group"
    TEACHER = "teacher"
    DISCIPLINE = "discipline"
    LOAD = "load"


@dataclass(frozen=True, slots=True)
class Rule:
    """A blank value or weight comes from the next wider rule, and a weight of 0 switches it off."""

    kind: str
    scope: Scope = Scope.EVERYONE
    names: tuple[str, ...] = ()
    """Those in scope; for a relation, the load rows that it ties, in order."""
    value: str = ""
    weight: float | None = None
    hard: bool = False
    tag: str = ""
    """Limits the rule to lessons of this kind or with this tag."""
