"""The five stages of the method, for any form of problem."""

import os
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from solver.budget import Budget
from solver.result import Point, Progress, Result, Stage, WarmStart
from solver.search import Form, Search, Standing

T = TypeVar("T")
Vote = tuple[WarmStart, Point | None]

DEFAULT_SECONDS = 10.0
TERMS_SHARE = 0.04
DESCENT_SHARE = 0.05
# Annealing from a given start skips the hottest part of the schedule, which would erase it.
START_FRACTION = 0.35
SLICE_SECONDS = 0.005
# The pause between rounds is dear. So once a feasible point is known, a round goes on to the longer
# time and to a whole sweep, if that leaves enough rounds.
ROUND_SECONDS, LONG_ROUND_SECONDS = 0.1, 0.4
LEAST_ROUNDS = 40
REPORT_SECONDS = 0.2
# A work budget fixes what the clock and the machine would otherwise decide.
WORK_LANES = 2
ROUND_WORK = 100_000
WORK_SLICES = 100
LEAST_WORK_A_SLICE, MOST_WORK_A_SLICE = 20, 20_000
# The last descent may overrun the limit by this much, and cooling may delay a stop as long.
GRACE_SECONDS = 0.7


@dataclass(frozen=True, slots=True)
class Options:
    time_limit: float | None = None
    work: int | None = None
    seed: int = 0
    workers: int | None = None
    progress: Callable[[Progress], None] | None = None
    stop: Callable[[], bool] | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None and not 0 <= self.time_limit < float("inf"):
            raise ValueError(f"time_limit must be 0 or more seconds, not {self.time_limit}")
        if self.work is not None and self.work < 0:
            raise ValueError(f"work must be 0 or more, not {self.work}")
        if self.workers is not None and self.workers < 1:
            raise ValueError(f"workers must be 1 or more, not {self.workers}")
        if self.seed < 0:
            raise ValueError(f"seed must be 0 or more, not {self.seed}")

    def budget(self) -> Budget:
        unlimited = self.time_limit is None and self.work is None
        return Budget(DEFAULT_SECONDS if unlimited else self.time_limit, self.work)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Driver:
    """One solve. Callbacks are made from the thread that calls `run`."""

    def __init__(self, form: Form, options: Options, budget: Budget | None = None) -> None:
        self._form, self._options = form, options
        self._budget = budget or options.budget()
        self._lanes = options.workers or (cores() if options.work is None else WORK_LANES)
        self._halt = threading.Event()
        self._stopped = False
        self._stage = "terms"
        self._stages: list[Stage] = []
        self._stage_began = 0.0
        self._reported = -REPORT_SECONDS
        self._best: tuple[Standing, Point] | None = None
        self._feasible_at: float | None = None
        self._lock = threading.Lock()
        self._slices: dict[Hashable, int] = {}

    def run(self, start: Point | None = None, votes: Sequence[Vote] | None = None) -> Result:
        """A `start` takes the place of the first two stages, and `votes` of the first."""
        form = self._form
        searches = [form.search(self._seed(lane)) for lane in range(self._lanes)]
        first = searches[0]
        if votes is None:
            votes = self._solve_terms(form.terms if start is None else (), TERMS_SHARE, first)
        else:
            for _warm_start, point in votes:
                self._judge(first, point)
        self._next_stage("vote", first)

        if start is None:
            first.vote([point for _warm_start, point in votes if point is not None])
        else:
            first.restart(start)
        self._next_stage("descent", first)

        self._descend(first, self._budget.part(DESCENT_SHARE))
        if first.standing().violations and self._feasible_at is not None:
            # On a tight problem a warm start may have met the constraints where the vote has not.
            first.restart(self._point())
        self._next_stage("annealing", first)

        for search in searches[1:]:
            search.restart(first.best())
        reached = self._anneal(
            searches, self._budget.part(1), 0 if start is None else START_FRACTION
        )
        if self._stopped and self._budget.seconds is not None:
            # A hot point shows what it has learned only once it has cooled, and a warm start
            # has cared for one term alone.
            self._halt.clear()
            self._anneal(searches, Budget(GRACE_SECONDS, None), reached)
        self._next_stage("last_descent", first)

        first.restart(self._point())
        if not self._stopped:
            timed = self._budget.seconds is not None
            self._descend(first, Budget(GRACE_SECONDS if timed else None, None))
        self._next_stage("last_descent", first)
        return self._result(form.finish(first.best()), votes)

    def solve_terms(self, terms: Iterable[str]) -> list[Vote]:
        """The first stage alone, on some terms, with the whole budget."""
        wanted = set(terms)
        return [vote for vote in self._solve_terms(wanted, 1.0, None) if vote[0].term in wanted]

    def _solve_terms(self, wanted: Iterable[str], share: float, judge: Search | None) -> list[Vote]:
        terms, stage = self._form.terms, self._budget.part(share)
        busy = [term for term in terms if terms[term] and term in wanted]
        judging = threading.Lock()

        def show(point: Point | None) -> None:
            if judge is not None and stage.work is None:
                with judging:
                    self._judge(judge, point)

        def solve(rank: int) -> Vote:
            left = len(busy) - rank
            if stage.work is not None:
                own = Budget(stage.part(1).seconds, stage.work // len(busy))
            else:
                own = stage.part(1 / -(-left // self._lanes))
            vote = self._solve_term(busy[rank], own, stage, show)
            show(vote[1])
            return vote

        solved = dict(zip(busy, self._together(solve, range(len(busy))), strict=True))
        if judge is not None and stage.work is not None and busy:
            self._budget.done += stage.work
            # In a fixed order, not as the threads finish, so that the run can be repeated.
            for _warm_start, point in solved.values():
                self._judge(judge, point)
        return [
            solved.get(term, (WarmStart(term, "skipped" if counts else "empty"), None))
            for term, counts in terms.items()
        ]

    def _solve_term(
        self, term: str, own: Budget, stage: Budget, show: Callable[[Point], None]
    ) -> Vote:
        if stage.spent or self._halt.is_set():
            return WarmStart(term, "skipped"), None
        search = self._form.search(
            self._seed(self._lanes + list(self._form.terms).index(term)), term
        )
        # A descent that is cut short has little to vote with, so it may take the others' time.
        while not (self._descend_slice(search, own) or stage.spent or self._halt.is_set()):
            if own.work is not None and own.done >= max(own.work, self._form.size):
                break
        rest, shown = own.part(1), False
        while not (rest.spent or self._halt.is_set() or self._is_optimal(search.standing())):
            if not shown and self._feasible_at is None and not search.standing().violations:
                shown = True
                show(search.best())
            rest.done += self._anneal_slice(search, rest, rest.fraction)
        for method in (search.descend, search.anneal):
            # Or the pace would keep the search, and its arrays, alive.
            self._slices.pop(method, None)
        violations, cost = search.standing()
        warm_start = WarmStart(term, "solved", own.elapsed, self._form.sign * cost, violations)
        return warm_start, search.best()

    def _descend(self, search: Search, budget: Budget) -> None:
        def descend(search: Search) -> None:
            while not (self._descend_slice(search, budget) or budget.spent or self._halt.is_set()):
                self._offer(search)

        self._together(descend, [search])
        self._budget.done += budget.done

    def _anneal(self, searches: Sequence[Search], stage: Budget, hottest: float) -> float:
        """Cool from this fraction of the schedule to its end. Gives the fraction reached."""
        lanes = len(searches)

        def fraction(done_by_each: int = 0) -> float:
            return hottest + (1 - hottest) * stage.fraction_after(done_by_each * lanes)

        def anneal(search: Search) -> int:
            own = Budget(ROUND_SECONDS, None) if stage.work is None else Budget(None, ROUND_WORK)
            latest = fraction() + 1 / LEAST_ROUNDS
            while not (fraction(own.done) >= 1 or self._halt.is_set()):
                long = own.work is not None or own.elapsed >= LONG_ROUND_SECONDS
                enough = (long and own.done >= self._form.size) or fraction(own.done) >= latest
                if own.spent and (enough or self._feasible_at is None):
                    break
                own.done += self._anneal_slice(search, stage, fraction(own.done))
            return own.done

        with ThreadPoolExecutor(self._lanes) as pool:
            while not (stage.spent or self._halt.is_set()):
                if self._best and self._is_optimal(self._best[0]):
                    break
                self._form.cooperate(searches)
                done = sum(self._together(anneal, searches, pool))
                stage.done += done
                self._budget.done += done
                for search in searches:
                    self._offer(search)
        if stage.done:
            # Or what the searches found apart in the last round would never be put together.
            self._form.cooperate(searches)
            searches[0].anneal(0, fraction())
            self._offer(searches[0])
        return fraction()

    def _descend_slice(self, search: Search, budget: Budget) -> bool:
        work = self._slice(search.descend, self._budget, WORK_SLICES * 10)
        with self._timing(search.descend, work):
            budget.done += work
            return search.descend(work)

    def _anneal_slice(self, search: Search, budget: Budget, fraction: float) -> int:
        work = self._slice(search.anneal, budget, WORK_SLICES)
        with self._timing(search.anneal, work):
            search.anneal(work, fraction)
        return work

    def _slice(self, method: Hashable, budget: Budget, slices: int) -> int:
        """The work of one call: a few milliseconds' worth, or a share of a work budget."""
        if budget.work is None:
            return self._slices.get(method, 200)
        return min(max(budget.work // slices, LEAST_WORK_A_SLICE), MOST_WORK_A_SLICE)

    @contextmanager
    def _timing(self, method: Hashable, work: int) -> Iterator[None]:
        began = time.monotonic()
        yield
        growth = min(SLICE_SECONDS / max(time.monotonic() - began, 1e-6), 3)
        self._slices[method] = min(max(int(work * growth), LEAST_WORK_A_SLICE), 5_000_000)

    def _together(
        self,
        task: Callable[..., T],
        inputs: Iterable[object],
        pool: ThreadPoolExecutor | None = None,
    ) -> list[T]:
        """Run tasks in threads, while this one reports progress and watches for a stop."""
        if pool is None:
            with ThreadPoolExecutor(self._lanes) as own:
                return self._together(task, inputs, own)
        try:
            self._report()
            futures = [pool.submit(task, value) for value in inputs]
            while wait(futures, REPORT_SECONDS).not_done:
                self._report()
            return [future.result() for future in futures]
        except BaseException:
            self._halt.set()
            raise

    def _judge(self, search: Search, point: Point | None) -> None:
        """A term's solution is a solution of the whole problem too, and may be the first."""
        if point is not None:
            search.restart(point)
            self._offer(search)

    def _offer(self, search: Search) -> None:
        standing = search.standing()
        with self._lock:
            if self._best is None or standing < self._best[0]:
                self._best = standing, search.best()
                if standing.violations == 0 and self._feasible_at is None:
                    self._feasible_at = self._budget.elapsed

    def _is_optimal(self, standing: Standing) -> bool:
        return standing.violations == 0 and standing.cost <= self._form.floor + 1e-7

    def _point(self) -> Point | None:
        return self._best and self._best[1]

    def _next_stage(self, name: str, search: Search) -> None:
        self._offer(search)
        assert self._best is not None
        (violations, cost), now = self._best[0], self._budget.elapsed
        objective = self._form.sign * cost
        self._stages.append(Stage(self._stage, now - self._stage_began, objective, violations))
        self._stage, self._stage_began, self._reported = name, now, -REPORT_SECONDS
        self._report()

    def _report(self) -> None:
        options, budget = self._options, self._budget
        if budget.elapsed - self._reported < REPORT_SECONDS:
            return
        self._reported = budget.elapsed
        if options.progress:
            best = self._best
            objective = best and self._form.sign * best[0].cost
            fetch = partial(self._form.finish, best[1]) if best else lambda: None
            violations = best and best[0].violations
            options.progress(
                Progress(self._stage, budget.elapsed, budget.fraction, objective, violations, fetch)
            )
        if options.stop and not self._stopped and options.stop():
            self._stopped = True
            self._halt.set()

    def _seed(self, stream: int) -> int:
        return int(np.random.SeedSequence([self._options.seed, stream]).generate_state(1)[0])

    def _result(self, point: Point, votes: Sequence[Vote]) -> Result:
        violations, costs = self._form.evaluate(point)
        terms = {term: self._form.sign * cost + 0.0 for term, cost in costs.items()}
        seconds = self._budget.elapsed
        return Result(
            x=point,
            objective=sum(terms.values()),
            violations=violations,
            terms=terms,
            stages=tuple(self._stages),
            warm_starts=tuple(warm_start for warm_start, _point in votes),
            seconds=seconds,
            seconds_to_feasible=None if violations else self._feasible_at or seconds,
            stopped=self._stopped,
        )
