"""One search of an assignment problem: first for feasibility, then down the temperatures."""

from collections.abc import Callable, Sequence

from solver.assignment.cooling import Schedule, anneal_near_anchors, calibrate
from solver.assignment.fence import Fence
from solver.assignment.kernels.arrays import Dials
from solver.assignment.vote import favoured
from solver.assignment.walk import Walk
from solver.result import Point
from solver.search import Standing

MENDING = Dials(
    temperature=0.12,
    focus=0.7,
    eject=0.3,
    rehouse=0.05,
    gather=0.2,
    aims=12,
    long_chain=0.3,
    keep_place=0.2,
    new_place=0.1,
    nearby=0.3,
    learning=10,
    forgetting=0.9,
)
MENDING_UNTIL = 0.85
PATIENCE = 0.4
"""The search for feasibility ends early after this share of the budget without a gain."""


class AssignmentSearch:
    def __init__(self, walk: Walk, bare: Callable[[], Walk], one_term: bool) -> None:
        """`bare` makes a walk with the constraints and no terms."""
        self.walk, self._bare, self._one_term = walk, bare, one_term
        self._hopeless = len(walk.model.items) - len(walk.order)
        self._anchored = bool(walk.model.items["anchored"].any())
        self._mender: Walk | None = None
        self._take_down: Callable[[], None] | None = None
        self._gained_at = 0.0
        self._cooling_from: float | None = None
        self._first_fraction: float | None = None
        self._gave_up = False
        self._effort = 0.0
        """The moves for each item since cooling began."""
        self.schedule: Schedule | None = None
        self.pending: Callable[[], None] | None = None
        """Work that `cooperate` leaves for this search's own thread."""

    @property
    def is_cooling(self) -> bool:
        return self._cooling_from is not None

    def restart(self, point: Point | None) -> None:
        self._unfence()
        self.walk.load(point)
        self.walk.forget()
        self._mender = self._cooling_from = self._first_fraction = self.pending = None

    def vote(self, points: Sequence[Point]) -> None:
        walk = self.walk
        walk.load(None)
        fixed = walk.model.items["fixed"][walk.order]
        walk.settle(walk.order[fixed])
        if points:
            walk.load(*favoured(points, walk.order[~fixed]), careful=True)
        walk.settle(walk.order[walk.state.spots["time"][walk.order] < 0])
        walk.forget()

    def descend(self, work: int) -> bool:
        return self.walk.descend(work, hasty=self._one_term)

    def anneal(self, work: int, fraction: float) -> None:
        if self.pending:
            self.pending()
            self.pending = None
        if self._first_fraction is None:
            self._first_fraction = self._gained_at = fraction
        if self._cooling_from is None and self._mend(work, fraction):
            return
        if self._cooling_from is None:
            self._cooling_from, self._effort = fraction, 0.0
        # Whatever share of the budget mending took, the rest runs the whole schedule.
        share = (fraction - self._cooling_from) / max(1 - self._cooling_from, 1e-9)
        done = min(self._first_fraction + (1 - self._first_fraction) * share, 1)
        self.schedule = self.schedule or calibrate(self.walk)
        if self._anchored:
            anneal_near_anchors(self.walk, self.schedule.dials(done), work)
            return
        self._effort += work / max(int(self.walk.gauge["movers"]), 1)
        dials = self.schedule.dials(done, self._effort / max(share, 1e-9))
        self.walk.anneal(dials._replace(focus=0.1) if self._gave_up else dials, work)

    def standing(self) -> Standing:
        return self.walk.record

    def best(self) -> Point:
        return self.walk.best()

    def follow(self, leader: "AssignmentSearch") -> None:
        """Give up mending, and cool from the leader's best point."""
        self.walk.load(leader.best())
        self._mender, self._cooling_from = None, leader._cooling_from
        self._first_fraction, self.schedule = leader._first_fraction, leader.schedule
        self._effort = leader._effort

    def take(self, point: Point, fence: Fence) -> None:
        """Go to `point`, and keep to a share of it."""
        self._unfence()
        self.walk.load(point)
        self._take_down = fence.put_around(self.walk)

    def _unfence(self) -> None:
        if self._take_down:
            self._take_down()
            self._take_down = None

    def _mend(self, work: int, fraction: float) -> bool:
        """Work on the constraints alone while some are violated. False once that is over."""
        walk = self.walk
        if walk.now.violations <= self._hopeless or self._anchored:
            return False
        if self._mender is None:
            self._mender = self._bare()
            self._mender.load(walk.point())
        mender = self._mender
        before = mender.record.violations
        mender.anneal(MENDING, work)
        if mender.record.violations < before:
            self._gained_at = fraction
        mended = mender.record.violations <= self._hopeless
        over = mended or fraction > min(MENDING_UNTIL, self._gained_at + PATIENCE)
        if over or mender.record.violations < before:
            walk.load(mender.best())
        if over:
            walk.state.constraints["stiffness"] = mender.state.constraints["stiffness"]
            self._mender, self._gave_up = None, not mended
        return not over
