"""The price of the move in hand, shape by shape. Each part gives a cost and a weighted fine."""

import numpy as np

from solver.assignment.kernels.arrays import NONE, Model, State
from solver.assignment.kernels.items import item_cost, pair_before, pair_now
from solver.assignment.kernels.patterns import day_cost, week_cost
from solver.assignment.kernels.sets import EXTRA_PLACES, MISSING_DAYS, set_amount
from solver.jit import inline


@inline
def price(m: Model, s: State, penalty: float, threshold: float) -> float:
    """The change in the penalised objective: -θ, for the block of variables that the move sets.

    It is infinite once the shapes still to be priced cannot bring it down to `threshold`.
    """
    gauge = s.gauge[0]
    gauge.mark += 1
    mark = gauge.mark
    cost, fine = price_items(m, s)
    more_cost, more_fine, weekly, troubled = _days(m, s)
    cost, fine = cost + more_cost, fine + more_fine
    least = cost + penalty * fine - weekly
    for step in range(gauge.steps):
        least -= set_costs(m, s, s.steps[step].item, penalty)
    if not troubled and least > threshold:
        return np.inf
    more_cost, more_fine = price_sets(m, s, mark)
    cost, fine = cost + more_cost, fine + more_fine
    more_cost, more_fine = _weeks(m, s, mark)
    gauge.delta_cost, gauge.delta_penalty = cost + more_cost, fine + more_fine
    return float(gauge.delta_cost + penalty * gauge.delta_penalty)


@inline
def price_items(m: Model, s: State) -> tuple[float, float]:
    cost = fine = 0.0
    for step in range(s.gauge[0].steps):
        item = s.steps[step].item
        own, spot = m.items[item], s.spots[item]
        if spot.time >= 0:
            cost += item_cost(m, item, spot.time, spot.variant, spot.place)
        else:
            fine += s.constraints[item].stiffness
        if spot.was_time >= 0:
            cost -= item_cost(m, item, spot.was_time, spot.was_variant, spot.was_place)
        else:
            fine -= s.constraints[item].stiffness
        for k in range(own.pairs_from, own.pairs_to if spot.whole else own.pairs_from):
            pair, other = m.pairs[k], s.spots[m.pairs[k].other]
            # A pair of two moved items is priced under the first of them.
            if not (0 <= other.step < step and other.whole):
                change = pair_now(m, s, item, k) - pair_before(m, s, item, k)
                if pair.constraint == NONE:
                    cost += change
                else:
                    fine += change * s.constraints[pair.constraint].stiffness
    return cost, fine


@inline
def _days(m: Model, s: State) -> tuple[float, float, float, bool]:
    """Also the most that the weeks of these days can save, and whether any of them is violated."""
    cost = fine = weekly = 0.0
    broken = 0
    for k in range(s.gauge[0].cells):
        new = s.cell_changes[k]
        cell, track = s.cells[new.index], new.track
        new.cost, new.broken = day_cost(m, s, new.index, track)
        cost += new.cost - cell.cost
        if new.broken != cell.broken:
            fine += s.constraints[m.sizes[0].items + track].stiffness * (new.broken - cell.broken)
        weekly += s.weeks[track].cost
        broken += s.weeks[track].broken
    return cost, fine, weekly, broken > 0


@inline
def set_costs(m: Model, s: State, item: int, penalty: float) -> float:
    """The most that an item's sets can save."""
    own, total = m.items[item], 0.0
    for k in range(own.memberships_from, own.memberships_to):
        index = m.memberships[k]
        fine = m.sets[index].hard * s.constraints[m.sizes[0].first_set + index].stiffness
        total += (m.sets[index].weight + penalty * fine) * s.sets[index].broken
    return total


@inline
def price_sets(m: Model, s: State, mark: int) -> tuple[float, float]:
    cost = fine = 0.0
    listed = 0
    for step in range(s.gauge[0].steps):
        own, spot = m.items[s.steps[step].item], s.spots[s.steps[step].item]
        for k in range(own.memberships_from, own.memberships_to):
            index = m.memberships[k]
            limit, total = m.sets[index], s.sets[index]
            same_places = limit.measure == EXTRA_PLACES and spot.place == spot.was_place
            same_days = limit.measure == MISSING_DAYS and spot.time == spot.was_time
            if total.stamp == mark or same_places or same_days:
                continue
            new = s.set_changes[listed]
            total.stamp, new.index, new.broken = mark, index, set_amount(m, s, index)
            listed += 1
            cost += limit.weight * (new.broken - total.broken)
            if limit.hard:
                stiffness = s.constraints[m.sizes[0].first_set + index].stiffness
                fine += stiffness * (new.broken - total.broken)
    s.gauge[0].sets = listed
    return cost, fine


@inline
def _weeks(m: Model, s: State, mark: int) -> tuple[float, float]:
    cost = fine = 0.0
    listed = 0
    for k in range(s.gauge[0].cells if m.sizes[0].weekly else 0):
        track = s.cell_changes[k].track
        week, new = s.weeks[track], s.week_changes[listed]
        if m.tracks[track].week_to == m.tracks[track].week_from or week.stamp == mark:
            continue
        week.stamp, new.track = mark, track
        listed += 1
        new.cost, new.broken = week_cost(m, s, track)
        cost += new.cost - week.cost
        if new.broken != week.broken:
            fine += s.constraints[m.sizes[0].items + track].stiffness * (new.broken - week.broken)
    s.gauge[0].weeks = listed
    return cost, fine
