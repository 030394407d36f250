import numpy as np
import pytest
from scipy import sparse

from solver import Constraint, ExplicitProblem, ProblemError, Term
from tests.solver.explicit.problems import KINDS, random_problem

THREE = Term(linear=[1, 2, 3])


@pytest.mark.parametrize("kind", KINDS)
def test_values_and_violations_equal_those_of_the_raw_arrays(kind):
    raw = random_problem(kind, 1)
    problem = raw.problem
    for x in raw.points[::7]:
        assert problem.objective(x) == pytest.approx(raw.objective(x))
        assert problem.violations(x) == raw.violations(x)


@pytest.mark.parametrize("form", [list, np.array, sparse.csr_matrix, sparse.dok_array])
def test_any_kind_of_array_is_taken(form):
    problem = ExplicitProblem(
        Term(form([[1, 2], [3, 4]]), form([[10, 20]])),
        [Constraint(form([[1, 1], [1, 0]]), "<=", [1, 1])],
    )
    assert (problem.objective([1, 1]), problem.violations([1, 1])) == (40, 1)


def test_narrow_integers_do_not_overflow():
    assert ExplicitProblem(Term(np.full((2, 2), 100, np.int8))).objective([1, 1]) == 400


def test_later_changes_to_the_arrays_do_not_reach_the_problem():
    matrix, linear, bound = sparse.coo_array(np.ones((2, 2))), np.ones(2), np.ones(1)
    problem = ExplicitProblem(Term(matrix, linear), [Constraint(linear, "<=", bound)])
    matrix.data[:] = linear[:] = bound[:] = 9
    assert (problem.objective([1, 1]), problem.violations([1, 1])) == (6, 1)


def test_rounding_is_forgiven_in_fractions_but_not_in_large_integers():
    assert ExplicitProblem({}, [Constraint([0.1, 0.2], "==", 0.3)]).violations([1, 1]) == 0
    assert ExplicitProblem({}, [Constraint([1e-12, 0], "<=", 0)]).violations([1, 0]) == 1
    assert ExplicitProblem({}, [Constraint([1e14, 1], "<=", 1e14)]).violations([1, 1]) == 1


@pytest.mark.parametrize(
    ("terms", "constraint", "message"),
    [
        (Term(np.ones((2, 3))), None, r"must be a square matrix, not of shape \(2, 3\)"),
        (Term(np.ones((2, 2, 2))), None, "must be a vector or a matrix"),
        (Term(np.eye(2), [1, 2, 3]), None, "is for 3 variables, but .* is for 2"),
        (Term(linear=np.eye(2)), None, "must be a vector"),
        (Term([[0, np.nan], [0, 0]]), None, r"has nan at \[0, 1\]"),
        (Term(linear=[1, np.inf]), None, r"has inf at \[1\]"),
        (Term(linear=[1, None]), None, r"has nan at \[1\]"),
        (Term(linear=["1", "2"]), None, "not an array of real numbers"),
        (Term(linear=[1j]), None, "not an array of real numbers"),
        (Term([[1, 2], [3]]), None, "not an array of real numbers"),
        (Term(linear=[1], constant=np.nan), None, "the constant is nan"),
        (Term(), None, "no variables"),
        (np.eye(2), None, "must be a Term, not ndarray"),
        (THREE, Constraint([1, 1], "<=", 1), "constraint 0: the linear part is for 2"),
        (THREE, Constraint([1, 1, 1], "<", 1), "the sense must be"),
        (THREE, Constraint(np.eye(3), "<=", [1, 2]), "one number or 3"),
        (THREE, Constraint(np.eye(3), "<=", 1, np.eye(3)), "must be a vector"),
        (THREE, Constraint(None, "<=", 1), "neither"),
        (THREE, ([1, 1, 1], "<=", 1), "must be a Constraint, not tuple"),
    ],
)
def test_a_fault_is_named(terms, constraint, message):
    with pytest.raises(ProblemError, match=message):
        ExplicitProblem(terms, [] if constraint is None else [constraint])


def test_all_faults_are_listed_at_once():
    with pytest.raises(ProblemError) as caught:
        ExplicitProblem({"a": Term(linear=[np.nan]), "b": THREE}, [Constraint([1], "!=", 0)])
    places = [line.split(":")[0] for line in str(caught.value).splitlines()]
    assert places == ["term 'a'", "term 'b'", "constraint 0"]
