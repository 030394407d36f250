import numpy as np
import pytest

from solver import Constraint, ExplicitProblem, ProblemError, Term, solve
from solver.explicit.displacement import Iteration, displacement, gradients
from solver.explicit.equations import solves_system, thresholds
from tests.solver.explicit.problems import random_problem


def case(seed):
    raw = random_problem("knapsack", seed)
    raw.rows.append((np.arange(9), ">=", 7, None))
    rng = np.random.default_rng(seed)
    return raw.problem, rng.integers(2, size=9), *rng.uniform(0.1, 2, (2, 4))


def differences(problem, x, penalties, slacks):
    """θ is linear in each x_j and t_k, so its differences are its derivatives."""

    def theta(x, slacks):
        return thresholds(problem, x, penalties, slacks)

    by_x = [theta(x | own, slacks) - theta(x & ~own, slacks) for own in np.eye(9, dtype=bool)]
    by_slack = [theta(x, slacks + own) - theta(x, slacks) for own in np.eye(4)]
    return np.transpose(by_x), np.transpose(by_slack)


@pytest.mark.parametrize("seed", range(4))
def test_19_equals_a_sum_written_out_over_numerical_gradients(seed):
    problem, x, penalties, slacks = case(seed)
    theta = thresholds(problem, x, penalties, slacks)
    inside = [i for i in range(9) if x[i] == (theta[i] > 0)]
    outside_total = sum(abs(theta[i]) for i in range(9) if i not in inside)
    expected = []
    for rows, beta in zip(differences(problem, x, penalties, slacks), (0.1, 0.01), strict=True):
        alpha = outside_total / sum(1 / (beta + abs(theta[i])) for i in inside)
        step = 0
        for i, gradient in enumerate(rows):
            weight = alpha / (beta + abs(theta[i])) if i in inside else abs(theta[i])
            step += (2 * x[i] - 1) * weight * gradient / np.linalg.norm(gradient)
        expected += list(step)
    expected = np.array(expected) * np.linalg.norm([*x, *slacks]) / np.linalg.norm(expected)

    found = displacement(x, slacks, theta, *gradients(problem, x, penalties))
    assert np.concatenate(found) == pytest.approx(expected)


def finished(problem, start, **options):
    run = Iteration(problem, start, **options)
    while run.outcome is None:
        run.step()
    return run


def test_the_zero_start_of_a_free_problem_has_no_step_and_is_a_cycle():
    run = finished(ExplicitProblem(Term(np.ones((3, 3))), maximise=True), [0, 0, 0])
    assert (run.outcome, run.steps, run.x.tolist()) == ("cycle", 1, [0, 0, 0])


def test_a_run_worked_by_hand():
    # At (1, 0), θ = (1, 3) and d = (-0.71, 0.71). At (0, 1), θ = (5, -1) and d = (-0.71, -0.71).
    run = finished(ExplicitProblem(Term([[0, 4], [0, 0]], [1, -1]), maximise=True), [1, 0])
    assert (run.outcome, run.steps, run.x.tolist()) == ("cycle", 3, [0, 0])


def test_it_stops_at_a_solution_of_14():
    # At (1, 1), θ = (-2, -1), both gradients point down, and d = (-0.63, -1.26).
    problem = ExplicitProblem(Term([[0, -1], [0, 0]], [-1, 0]), maximise=True)
    run = finished(problem, [1, 1])
    assert (run.outcome, run.steps, run.x.tolist()) == ("solved", 1, [0, 0])
    assert solves_system(problem, run.x)


def test_the_step_limit_holds():
    run = finished(random_problem("knapsack", 0).problem, np.arange(9) % 2, most_steps=1)
    assert (run.outcome, run.steps) == ("limit", 1)


@pytest.mark.parametrize("kind", ["free", "knapsack", "mixed"])
def test_as_a_method_it_reports_truly(kind):
    raw = random_problem(kind, 0)
    result = solve(raw.problem, method="displacement", work=500)
    assert (result.objective, result.violations) == (
        raw.objective(result.x),
        raw.violations(result.x),
    )


def test_it_refuses_to_multiply_out_a_long_constraint():
    ones = np.ones(10_000)
    problem = ExplicitProblem(Term(linear=ones), [Constraint(ones, "==", 5)])
    with pytest.raises(ProblemError, match="too long"):
        solve(problem, method="displacement")
