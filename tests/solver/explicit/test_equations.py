import numpy as np
import pytest
from scipy.optimize import minimize

from solver import ProblemError
from solver.explicit import equations
from tests.solver.explicit.problems import KINDS, random_problem


def plain_penalised(raw, x, penalties, slacks=None):
    misses = list(raw.misses(x)) if slacks is None else np.array(list(raw.residuals(x))) + slacks
    return raw.gain(x) - penalties @ np.square(misses)


def plain_thresholds(raw, x, penalties, slacks):
    return [
        plain_penalised(raw, np.where(own, 1, x), penalties, slacks)
        - plain_penalised(raw, np.where(own, 0, x), penalties, slacks)
        for own in np.eye(len(x), dtype=bool)
    ]


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_4_and_14_equal_their_definitions(kind, held):
    rng = np.random.default_rng(0)
    for seed in range(2):
        raw = random_problem(kind, seed)
        problem = raw.problem
        for x in rng.permutation(raw.points)[:5]:
            penalties, slacks = rng.uniform(1, 5, (2, len(raw.rows)))
            given = x, penalties, slacks if held else None
            assert equations.penalised(problem, *given) == pytest.approx(
                plain_penalised(raw, *given)
            )
            assert equations.thresholds(problem, *given) == pytest.approx(
                plain_thresholds(raw, *given), abs=1e-9
            )


def test_the_best_slacks_give_the_eliminated_form():
    raw = random_problem("mixed", 0)
    problem, penalties = raw.problem, np.arange(1, 5)
    for x in raw.points[::31]:
        slacks = equations.best_slacks(problem, x)
        assert plain_penalised(raw, x, penalties, slacks) == plain_penalised(raw, x, penalties)


@pytest.mark.parametrize("kind", KINDS)
def test_with_exact_penalties_the_maximum_of_4_is_the_optimum(kind):
    raw = random_problem(kind, 3)
    penalties = equations.exact_penalties(raw.problem)
    problem = raw.problem
    best = max(raw.points, key=lambda x: equations.penalised(problem, x, penalties))
    assert (raw.violations(best), raw.objective(best)) == (0, pytest.approx(raw.optimum()))


def test_the_real_maximum_of_5_rounds_to_the_optimum():
    raw = random_problem("knapsack", 1, size=3)
    problem = raw.problem
    penalties = equations.exact_penalties(problem)
    assert equations.relaxed(problem, [0.5, 0, 0], 0, 16) == raw.gain(np.array([1, 0, 0])) / 2 + (
        raw.constant / 2 - 1
    )

    def loss(x):
        return -equations.relaxed(problem, x, penalties, 1e8)

    best = min((minimize(loss, x) for x in raw.points), key=lambda found: found.fun).x
    assert best == pytest.approx(best.round(), abs=1e-3)
    assert (raw.violations(best.round()), raw.objective(best.round())) == (0, raw.optimum())


def test_15_is_the_linear_case():
    rng = np.random.default_rng(0)
    for seed in range(4):
        raw = random_problem("knapsack", seed)
        with pytest.raises(ProblemError, match="linear objective"):
            equations.linear_thresholds(raw.problem, np.zeros(9), 1, np.zeros(3))
        raw.quadratic = np.zeros((9, 9))
        raw.rows.append((np.arange(9), ">=", 7, None))
        given = rng.integers(2, size=9), *rng.uniform(1, 5, (2, 4))
        assert equations.linear_thresholds(raw.problem, *given) == pytest.approx(
            plain_thresholds(raw, *given)
        )


@pytest.mark.parametrize("kind", ["free", "knapsack", "mixed"])
def test_the_solutions_of_14_are_the_local_maxima(kind):
    raw = random_problem(kind, 2, size=6)
    problem = raw.problem
    penalties = equations.exact_penalties(problem)
    verdicts = [equations.solves_system(problem, x) for x in raw.points]
    local = [
        all((np.array(plain_thresholds(raw, x, penalties, None)) > 0) == x) for x in raw.points
    ]
    assert verdicts == local
    assert 0 < sum(verdicts) < len(verdicts)
