"""What the driver of the five stages needs from a form of problem.

Every cost here is minimised. *Work* counts proposed moves, so it is the same on every machine.
Methods that take it run in threads and release the interpreter's lock.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from solver.result import Point


class Standing(NamedTuple):
    """Ordered so that the less is the better."""

    violations: int
    cost: float


class Search(Protocol):
    """One walk over the penalised objective, which remembers the best point that it met."""

    def restart(self, point: Point | None) -> None:
        """Go to `point`, or to zero, and forget the best."""

    def vote(self, points: Sequence[Point]) -> None:
        """Go to the rounded average of `points`, completed as the averages favour."""

    def descend(self, work: int) -> bool:
        """Go on with the threshold descent; True once the point solves (14)."""

    def anneal(self, work: int, fraction: float) -> None:
        """Go on annealing, at this fraction of the way from hot to cold."""

    def standing(self) -> Standing:
        """Of the best point."""

    def best(self) -> Point:
        """A copy of the best point."""


class Form(Protocol):
    """A problem laid out for its kernels."""

    sign: int
    """The objective is `sign * cost`: -1 when the problem is one of maximising."""
    size: int
    """The work of one sweep over the variables."""
    floor: float
    """No cost is lower, so a feasible point that reaches it ends the solve. May be -inf."""
    terms: dict[str, bool]
    """Each term's name, and whether it has anything to count."""

    def search(self, seed: int, term: str | None = None) -> Search:
        """A new search at zero, on one term or on their sum, with all the constraints."""

    def cooperate(self, searches: Sequence[Search]) -> None:
        """Called between rounds of annealing, while every search is at rest."""

    def finish(self, point: Point) -> Point:
        """The point as it is given to the caller."""

    def evaluate(self, point: Point) -> tuple[int, dict[str, float]]:
        """The violations and each term's cost, worked out afresh."""
