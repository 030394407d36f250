"""A working job's link to the database: heartbeat, progress and best timetable out, Stop in.

RQ's own stop command would kill the job and lose its timetable, and RQ takes many minutes to
notice a dead worker. So both go through the database.
"""

import json
import logging
import math
import time
from threading import Event, Lock, Thread
from typing import TYPE_CHECKING, Any, Self

from django.db import Error, connection
from django.db.models.functions import Now

from timetable.domain.timetable import Timetable
from timetable.web.models import Run, RunPart
from timetable.web.models.runs import State
from timetable.web.store.codec import encode_timetable

if TYPE_CHECKING:
    from timetable.planning import Progress

BEAT_SECONDS = 1.0
SAVE_SECONDS = 3.0
TRACE_POINTS = 300

log = logging.getLogger(__name__)


class Pulse:
    """Beats from a thread of its own, since compiling or loading may be silent for a minute."""

    shutdown = Event()
    """Set when this process is asked to end."""

    def __init__(self, part: RunPart) -> None:
        self.stopping = Event()
        self.trace: list[list[float]] = []
        self._part = part
        self._began = time.monotonic()
        self._fetched = -math.inf
        self._lock = Lock()
        self._shown: dict[str, Any] = {}
        self._standing: tuple[int, float] | None = None
        self._rival: tuple[int, float] | None = None
        self._unsaved: tuple[Timetable, int, float] | None = None
        self._over = Event()
        self._thread = Thread(target=self._keep_beating, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._over.set()
        self._thread.join()
        self._beat()

    def advance(self, fraction: float, stage: str) -> None:
        self._shown = self._shown | {"fraction": fraction, "stage": stage}

    def report(self, progress: "Progress") -> None:
        self.advance(progress.fraction, progress.stage)
        if progress.cost is None:
            return
        now = time.monotonic()
        standing = (progress.lessons - progress.placed, progress.cost)
        due = standing != self._standing and now - self._fetched >= SAVE_SECONDS
        if due and (timetable := progress.timetable()) is not None:
            self._fetched, self._standing = now, standing
            with self._lock:
                self._unsaved = (timetable, *standing)
        unplaced, cost = min(standing, self._rival or standing)
        self._shown = self._shown | {"placed": progress.lessons - unplaced, "cost": cost}
        self.mark(cost, progress.lessons - unplaced)

    def mark(self, cost: float, placed: int) -> None:
        """Add a point to the chart."""
        point = [round(time.monotonic() - self._began, 2), round(cost, 2), placed]
        # The last point is always the latest; it stays once it is far enough from the one before.
        spacing = self._part.run.time_limit / TRACE_POINTS
        crowded = len(self.trace) > 1 and self.trace[-1][0] - self.trace[-2][0] < spacing
        self.trace = [*(self.trace[:-1] if crowded else self.trace), point]

    def _keep_beating(self) -> None:
        while not self._over.wait(BEAT_SECONDS):
            try:
                self._beat()
            except Error as error:
                log.warning("Run %d cannot reach the database: %s", self._part.run_id, error)
                connection.close()
        connection.close()

    def _beat(self) -> None:
        part = self._part
        run = Run.objects.filter(pk=part.run_id, state=State.RUNNING)
        if part.number == 0:
            run.update(heartbeat=Now(), trace=self.trace, **self._shown)
        saved: dict[str, Any] = {}
        if unsaved := self._unsaved:
            timetable, saved["hard"], saved["cost"] = unsaved
            saved["payload"] = json.dumps(encode_timetable(timetable), ensure_ascii=False)
        wanted = RunPart.objects.filter(pk=part.pk, state=State.RUNNING).update(
            heartbeat=Now(), **saved
        )
        with self._lock:
            if self._unsaved is unsaved:
                self._unsaved = None
        if not (wanted and run.filter(stop_requested=False).exists()):
            self.stopping.set()
        if part.number == 0:
            rivals: Any = RunPart.objects.filter(run=part.run_id, number__gt=0, cost__isnull=False)
            self._rival = min(rivals.values_list("hard", "cost"), default=None)
