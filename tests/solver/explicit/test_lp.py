import pytest

from solver import Constraint, ExplicitProblem, ProblemError, Term
from solver.explicit.lp import write_lp
from tests.solver.explicit.exact import proved_optimum
from tests.solver.explicit.problems import random_problem


@pytest.mark.parametrize("kind", ["free", "knapsack", "mixed", "real"])
@pytest.mark.parametrize("seed", range(2))
def test_highs_finds_the_optimum_of_brute_force_in_the_file(kind, seed, tmp_path):
    raw = random_problem(kind, seed, size=7)
    objective, x = proved_optimum(raw.problem, tmp_path)
    assert objective == pytest.approx(raw.optimum()) == raw.objective(x)
    assert raw.violations(x) == 0


def test_an_empty_row_that_cannot_hold_is_kept(tmp_path):
    problem = ExplicitProblem(Term(linear=[1, 2]), [Constraint([0, 0], "==", 1)])
    assert proved_optimum(problem, tmp_path) is None


@pytest.mark.parametrize("names", [["a"], ["a", "a"], ["a", "b c"], ["a", "e1"], ["a", "bin"]])
def test_unusable_names_are_refused_and_nothing_is_written(names, tmp_path):
    with pytest.raises(ProblemError, match="name"):
        write_lp(ExplicitProblem(Term(linear=[1, 2])), tmp_path / "a.lp", names=names)
    assert not list(tmp_path.iterdir())
