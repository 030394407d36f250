"""A timetable is the stated program: its expansion agrees with the plain functions."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from solver import ProblemError, solve
from solver.expansion import TooLargeError, expand
from tests.formulation.random_university import random_timetable, random_university
from tests.solver.explicit.exact import proved_optimum
from timetable.domain.rule_kinds import TERMS
from timetable.formulation.program import Program
from timetable.formulation.scoring import score

SMALL = {"rows": 6, "groups": 2, "rooms": 3, "days": 3, "slots": 4}
TINY = {"rows": 3, "groups": 1, "rooms": 2, "days": 2, "slots": 3, "rules": 10, "hard": 0.1}


def term_values(expansion, x):
    return {name: term.value(x) for name, term in expansion.problem.terms.items()}


def test_each_expanded_term_equals_its_plain_function():
    counted = set()
    for seed in range(12):
        university = random_university(seed, **SMALL, rules=40, hard=0)
        program = Program(university)
        expansion = expand(program.problem)
        for draw in range(3):
            timetable = random_timetable(university, draw)
            spots = program.encode(timetable)
            x, plain = expansion.point(spots), score(university, timetable).terms
            assert term_values(expansion, x) == pytest.approx(plain, abs=1e-7), (seed, draw)
            assert np.array_equal(expansion.spots(x), spots)
            counted |= {term for term, cost in plain.items() if cost}
    assert counted == set(TERMS)


def test_the_constraints_hold_exactly_when_the_hard_rules_do():
    verdicts, sole_causes = Counter(), set()
    for seed in range(70):
        size = {"rows": 3, "groups": 3, "rooms": 1 + seed % 3, "days": 3, "slots": 3 + seed % 2}
        university = random_university(seed, **size, rules=4, hard=1)
        program = Program(university)
        if not program.variables.free:
            continue
        expansion = expand(replace(program.problem, terms={}))
        for draw in range(10):
            timetable = random_timetable(university, draw, clash_free=draw < 2)
            scored = score(university, timetable)
            causes = {violation.rule for violation in scored.broken}
            try:
                holds = not expansion.problem.violations(expansion.point(program.encode(timetable)))
            except ProblemError:
                # A closed room has no variable.
                assert "unavailable" in causes
                continue
            assert holds == (scored.hard == 0), (seed, draw, causes)
            verdicts[holds] += 1
            if len(causes) == 1 and not scored.unplaced:
                sole_causes |= causes
    assert min(verdicts[True], verdicts[False]) > 100
    assert {"clash", "room_clash"} < sole_causes
    assert len(sole_causes) >= 15


def test_the_engine_reaches_the_optimum_that_highs_proves(tmp_path):
    optima = []
    for seed in range(30):
        university = random_university(seed, **TINY)
        program = Program(university)
        if not program.variables.free:
            continue
        expansion = expand(program.problem)
        if expansion.problem.size > 260:
            continue  # The proof would take seconds.
        proved = proved_optimum(expansion.problem, tmp_path, expansion.names)
        result = solve(program.problem, work=100_000, workers=1)
        assert result.feasible == (proved is not None), seed
        if proved:
            optimum, x = proved
            scored = score(university, program.decode(expansion.spots(x)))
            assert (scored.hard, scored.cost) == (0, pytest.approx(optimum, abs=1e-5)), seed
            assert result.objective == pytest.approx(optimum, abs=1e-5), seed
            optima.append(optimum)
    assert np.count_nonzero(optima) >= 5


def test_moves_from_an_earlier_timetable_are_a_term_too():
    university = random_university(0, **SMALL, hard=0)
    program = Program(university, random_timetable(university, 0), move_cost=10)
    expansion = expand(program.problem)
    before, after = (program.encode(random_timetable(university, draw)) for draw in (0, 1))
    changed = (before != after)[(before[:, 0] >= 0) & (after[:, 0] >= 0)]
    expected = sum(10 if time or week else 6 * room for time, week, room in changed)
    assert term_values(expansion, expansion.point(after))["moved"] == expected > 0


@pytest.mark.parametrize("limit", [100, 5000])
def test_a_problem_past_the_limit_is_refused(limit):
    with pytest.raises(TooLargeError, match=f"more than {limit:,} coefficients"):
        expand(Program(random_university(0, **SMALL)).problem, limit=limit)
