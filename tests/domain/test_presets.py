import pytest

from timetable.domain.presets import PRESETS, preset_in_use
from timetable.domain.rule_kinds import TERMS
from timetable.domain.rules import Rule, Scope


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_a_preset_is_recognised_from_its_weights(preset):
    assert set(preset.factors) <= set(TERMS)
    assert preset_in_use(Rule(name, weight=w) for name, w in preset.weights.items()) is preset


def test_only_general_weights_decide_the_preset():
    assert preset_in_use([Rule("travel", Scope.GROUP, ("A",), weight=1)]).name == "balanced"
    assert preset_in_use([Rule("travel", hard=True)]) is None
