"""What a planned chain would cost, found without moving it.

Nearly every chain is too dear, and this turns it down in a fraction of the time that moving it,
pricing it and moving it back would take. What is left open is assumed to fall to nothing.
"""

from solver.assignment.kernels.arrays import NONE, Model, State
from solver.assignment.kernels.bits import span
from solver.assignment.kernels.items import item_cost, pair_now
from solver.assignment.kernels.patterns import pattern_cost
from solver.assignment.kernels.pricing import price_items, price_sets, set_costs
from solver.jit import inline

LISTED = 1 << 62
"""A bit of `flips` beyond every slot."""


@inline
def least_for_days(m: Model, s: State, penalty: float) -> float:
    """A lower bound on the change in the resources' days and weeks."""
    gauge, listed = s.gauge[0], 0
    for step in range(gauge.steps):
        to, spot = s.steps[step], s.spots[s.steps[step].item]
        listed = _flip(m, s, to.item, spot.time, spot.variant, listed)
        listed = _flip(m, s, to.item, to.time, to.variant, listed)
    gauge.mark += 1
    total, mark = 0.0, gauge.mark
    for k in range(listed):
        cell, track = s.cells[s.cell_changes[k].index], s.cell_changes[k].track
        cost, broken = pattern_cost(m, s, cell.pattern, cell.busy ^ cell.flips ^ LISTED)
        total += cost * m.tracks[track].weight - cell.cost
        broken -= cell.broken
        if m.sizes[0].weekly:
            week = s.weeks[track]
            fresh = (week.stamp != mark) & ((cell.flips != LISTED) | m.tracks[track].routed_week)
            total, broken = total - fresh * week.cost, broken - fresh * week.broken
            week.stamp = mark if fresh else week.stamp
        if broken:
            total += penalty * s.constraints[m.sizes[0].items + track].stiffness * broken
        cell.flips = 0
    return total


@inline
def least_for_items(m: Model, s: State) -> float:
    """A lower bound on the change in the other shapes, whatever places the items take."""
    total = 0.0
    for step in range(s.gauge[0].steps):
        to = s.steps[step]
        share = m.variants[2 * to.item + to.variant].share
        total += m.time_cost[m.items[to.item].time_row, to.time] * share - s.spots[to.item].stake
    return total


@inline
def note_stake(m: Model, s: State, item: int, penalty: float) -> float:
    """Note the most that moving a placed item can save, days and weeks aside.

    Once a turn is often enough: a stale figure can only delay a move until the item's own turn.
    Gives the part that is not the cost of its place.
    """
    own, spot = m.items[item], s.spots[item]
    share = m.variants[2 * item + spot.variant].share
    total = set_costs(m, s, item, penalty)
    for k in range(own.pairs_from, own.pairs_to):
        hard = m.pairs[k].constraint
        weight = 1.0 if hard == NONE else penalty * s.constraints[hard].stiffness
        total += weight * pair_now(m, s, item, k)
    cheapest = m.place_cost[own.place_row, m.choices[own.choices_from]] * share
    spot.stake = total + item_cost(m, item, spot.time, spot.variant, spot.place) - cheapest
    return float(total + m.time_cost[own.time_row, spot.time])


@inline
def change_for_items(m: Model, s: State, penalty: float) -> float:
    """That change itself, once the places are planned."""
    gauge = s.gauge[0]
    for step in range(gauge.steps):
        to, spot = s.steps[step], s.spots[s.steps[step].item]
        spot.time, spot.variant, spot.place = to.time, to.variant, to.place
    gauge.mark += 1
    cost, fine = price_items(m, s)
    set_cost, set_fine = price_sets(m, s, gauge.mark)
    for step in range(gauge.steps):
        spot = s.spots[s.steps[step].item]
        spot.time, spot.variant, spot.place = spot.was_time, spot.was_variant, spot.was_place
    return cost + set_cost + penalty * (fine + set_fine)


@inline
def _flip(m: Model, s: State, item: int, time: int, variant: int, listed: int) -> int:
    """Note in the item's cells that these slots would change, and list the cells not yet listed."""
    own, when, days = m.variants[2 * item + variant], m.times[time], m.sizes[0].days
    slots, day = span(when.slot, m.items[item].length), when.day
    for k in range(own.track_ids_from, own.priced_to):
        track = m.track_ids[k]
        cell, note = s.cells[track * days + day], s.cell_changes[listed]
        note.index, note.track = track * days + day, track
        listed += cell.flips == 0
        cell.flips = cell.flips ^ slots | LISTED
    return listed
