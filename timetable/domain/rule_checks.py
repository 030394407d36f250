"""Whether a rule makes sense: its kind, scope, names, value, weight and tag."""

from collections.abc import Iterator

from timetable.domain.names import Names
from timetable.domain.rule_kinds import RULE_KINDS, SCOPES, TERMS, RuleKind, Subject
from timetable.domain.rule_values import ValueType, parse_value
from timetable.domain.rules import Rule, Scope
from timetable.domain.spelling import did_you_mean
from timetable.i18n import gettext as _
from timetable.i18n import gettext_noop

MAX_WEIGHT = 1_000_000

_SCOPE_ADVICE = {
    Subject.STUDENTS: gettext_noop("This rule is for everyone, a faculty or a group."),
    Subject.TEACHERS: gettext_noop("This rule is for everyone, a department or a teacher."),
    Subject.RELATION: gettext_noop("This rule ties load rows: it is for “load”, with their ids."),
    Subject.ANY: gettext_noop("This rule is for people, not for a discipline or a load row."),
}


def rule_problems(rule: Rule, names: Names | None) -> Iterator[tuple[str, str]]:
    """Each problem, with the column of the Rules sheet that holds it."""
    kind = RULE_KINDS.get(rule.kind)
    if kind is None and rule.kind not in TERMS:
        message = _("There is no rule “%(name)s”.") % {"name": rule.kind}
        yield "rule", f"{message} {did_you_mean(rule.kind, [*TERMS, *RULE_KINDS])}".rstrip()
    else:
        yield from _scope(rule, kind)
        yield from _value(rule, kind, names)
    if rule.scope is Scope.EVERYONE:
        if rule.names:
            yield "for", _("Say what the name is of: a group, a teacher, a faculty and so on.")
    elif not rule.names:
        yield "name", _("Name those whom the rule is for.")
    elif names:
        yield from (
            ("name", text) for name in rule.names if (text := names.unknown(rule.scope, name))
        )
    if rule.weight is not None and not 0 <= rule.weight <= MAX_WEIGHT:
        yield "weight", _("A weight is from 0 to %(most)d, or “hard”.") % {"most": MAX_WEIGHT}


def _scope(rule: Rule, kind: RuleKind | None) -> Iterator[tuple[str, str]]:
    subject = kind.subject if kind else TERMS[rule.kind].subject
    if rule.scope not in SCOPES[subject]:
        yield "for", _(_SCOPE_ADVICE[subject])
    if rule.tag and subject is not Subject.LOAD and not (kind and kind.taggable):
        yield "tag", _("This rule cannot be limited to a tag.")


def _value(rule: Rule, kind: RuleKind | None, names: Names | None) -> Iterator[tuple[str, str]]:
    value_type = kind.value_type if kind else ValueType.NONE
    if rule.value:
        try:
            value = parse_value(value_type, rule.value)
        except ValueError as error:
            yield "value", str(error)
            return
        for room in sorted(value.rooms):
            if names and (message := names.unknown("room", room)):
                yield "value", message
    elif kind and value_type is not ValueType.NONE and kind.default is None:
        # A narrower rule may take its value from a wider one; these have none to take it from.
        stands_alone = (
            kind.cumulative or kind.subject is Subject.RELATION or rule.scope is Scope.EVERYONE
        )
        if stands_alone and rule.weight != 0:
            yield "value", _("This rule needs a value.")
