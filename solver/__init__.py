"""Binary quadratic programming by the penalty method (Popov 2017)."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.api import solve
    from solver.explicit.problem import Constraint, ExplicitProblem, ProblemError, Term
    from solver.result import Progress, Result

# Loaded on first use, since Numba and SciPy take a second that many callers need not spend.
_HOMES = {"solve": "solver.api", "Progress": "solver.result", "Result": "solver.result"}
_HOMES |= dict.fromkeys(
    ("Constraint", "ExplicitProblem", "ProblemError", "Term"), "solver.explicit.problem"
)

__all__ = ["Constraint", "ExplicitProblem", "ProblemError", "Progress", "Result", "Term", "solve"]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
