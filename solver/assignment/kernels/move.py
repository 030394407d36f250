"""A move in hand: items are lifted and dropped, the whole is priced, and then kept or undone.

Resources and places are never overfilled. Unplaced items and the other constraints are penalised.
"""

from solver.assignment.kernels.arrays import MOST_STEPS, NONE, Model, State
from solver.assignment.kernels.items import pair_now
from solver.assignment.kernels.occupancy import toggle_place, toggle_tracks
from solver.jit import inline

TOLERANCE = 1e-7


@inline
def may_move(m: Model, s: State, item: int) -> bool:
    """Whether the move in hand may take this item from its time."""
    spot, gauge = s.spots[item], s.gauge[0]
    if m.items[item].fixed or spot.step != NONE or gauge.steps == MOST_STEPS:
        return False
    return spot.time < 0 or is_open(m, s, spot.time)


@inline
def is_idle(m: Model, item: int) -> bool:
    """Whether the item has no start: it cannot be placed, or it is another search's to move."""
    return bool(m.items[item].starts_to == m.items[item].starts_from)


@inline
def is_open(m: Model, s: State, time: int) -> bool:
    return bool(s.gauge[0].days >> m.times[time].day & 1)


@inline
def enlist(s: State, item: int, whole: bool) -> None:
    gauge, spot = s.gauge[0], s.spots[item]
    spot.step, spot.whole = gauge.steps, whole
    s.steps[gauge.steps].item = item
    gauge.steps += 1


@inline
def lift(m: Model, s: State, item: int) -> None:
    """Take an enlisted item out."""
    spot = s.spots[item]
    if spot.time >= 0:
        toggle_place(m, s, item, False)
        if spot.whole:
            toggle_tracks(m, s, item, False, True)
        spot.time, spot.variant, spot.place = NONE, 0, m.sizes[0].nowhere


@inline
def drop(m: Model, s: State, item: int, time: int, variant: int, place: int) -> None:
    """Put a lifted item where its resources and the place are free."""
    spot = s.spots[item]
    spot.time, spot.variant, spot.place = time, variant, place
    toggle_place(m, s, item, True)
    if spot.whole:
        toggle_tracks(m, s, item, True, True)


@inline
def keep(m: Model, s: State) -> None:
    """Make the move, which was just priced, the current point."""
    gauge, sizes = s.gauge[0], m.sizes[0]
    gauge.cost += gauge.delta_cost
    for k in range(gauge.cells):
        new = s.cell_changes[k]
        cell = s.cells[new.index]
        _count(s, sizes.items + new.track, new.broken - cell.broken)
        cell.cost, cell.broken = new.cost, new.broken
    for k in range(gauge.weeks):
        new = s.week_changes[k]
        week = s.weeks[new.track]
        _count(s, sizes.items + new.track, new.broken - week.broken)
        week.cost, week.broken = new.cost, new.broken
    for k in range(gauge.sets):
        new = s.set_changes[k]
        total = s.sets[new.index]
        _count(s, sizes.first_set + new.index, m.sets[new.index].hard * (new.broken - total.broken))
        total.broken = new.broken
    for step in range(gauge.steps):
        item = s.steps[step].item
        own, spot = m.items[item], s.spots[item]
        _count(s, item, int(spot.time < 0) - int(spot.was_time < 0))
        for k in range(own.pairs_from, own.pairs_to):
            hard = m.pairs[k].constraint
            if hard != NONE:
                _count(s, hard, int(pair_now(m, s, item, k)) - s.constraints[hard].amount)
        spot.was_time, spot.was_variant, spot.was_place = spot.time, spot.variant, spot.place
        if not spot.changed:
            spot.changed, s.changed[gauge.changed] = True, item
            gauge.changed += 1
    close(s)


@inline
def undo(m: Model, s: State) -> None:
    for step in range(s.gauge[0].steps):
        item = s.steps[step].item
        if s.spots[item].time >= 0:
            toggle_place(m, s, item, False)
            if s.spots[item].whole:
                toggle_tracks(m, s, item, False, False)
    for step in range(s.gauge[0].steps):
        item = s.steps[step].item
        spot = s.spots[item]
        spot.time, spot.variant, spot.place = spot.was_time, spot.was_variant, spot.was_place
        if spot.time >= 0:
            toggle_place(m, s, item, True)
            if spot.whole:
                toggle_tracks(m, s, item, True, False)
    close(s)


@inline
def close(s: State) -> None:
    """End a move. By itself, this drops one that has lifted nothing yet."""
    gauge = s.gauge[0]
    for step in range(gauge.steps):
        s.spots[s.steps[step].item].step = NONE
    gauge.steps = gauge.cells = 0
    gauge.stamp += 1


@inline
def remember(s: State) -> None:
    """Record the current point if it is the best, copying only what has moved since the last."""
    gauge = s.gauge[0]
    if gauge.violations > gauge.best_violations:
        return
    if gauge.violations == gauge.best_violations and gauge.cost > gauge.best_cost - TOLERANCE:
        return
    gauge.best_violations, gauge.best_cost = gauge.violations, gauge.cost
    for k in range(gauge.changed):
        item = s.changed[k]
        spot = s.spots[item]
        s.best[item, 0], s.best[item, 1], s.best[item, 2] = spot.time, spot.variant, spot.place
        spot.changed = False
    gauge.changed = 0


@inline
def _count(s: State, index: int, change: int) -> None:
    """Add to a constraint's broken amount, and keep the list of the violated ones."""
    if change == 0:
        return
    gauge, constraint = s.gauge[0], s.constraints[index]
    gauge.violations += change
    if constraint.amount == 0:
        constraint.position, s.troubles[gauge.troubles] = gauge.troubles, index
        gauge.troubles += 1
    constraint.amount += change
    if constraint.amount == 0:
        gauge.troubles -= 1
        last = s.troubles[gauge.troubles]
        s.troubles[constraint.position], s.constraints[last].position = last, constraint.position
