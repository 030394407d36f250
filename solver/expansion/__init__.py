"""An assignment problem multiplied out into the equal explicit program."""

from solver.expansion.circuit import TooLargeError
from solver.expansion.program import Expansion, expand

__all__ = ["Expansion", "TooLargeError", "expand"]
