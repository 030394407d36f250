"""The move that shifts an item in time while those in its way shift back: a Kempe chain.

With one item it is a plain move, and with two a swap. Tied items go along.
"""

import numpy as np

from solver.assignment.kernels.arrays import MOST_STEPS, NONE, Dials, Model, State
from solver.assignment.kernels.bits import count, lowest, span
from solver.assignment.kernels.move import close, drop, enlist, is_open, lift, may_move
from solver.assignment.kernels.occupancy import has_room, is_free, tenant
from solver.assignment.kernels.rehouse import RARELY, allows, free_place, place_set
from solver.jit import inline
from solver.rng import below, bits, uniform


@inline
def shift(m: Model, s: State, item: int, dials: Dials) -> bool:
    own, spot = m.items[item], s.spots[item]
    flip = bits(s.rng) & (own.variants - 1)
    time = _target(m, s, item, spot.variant ^ flip, dials)
    if own.anchored and spot.time != m.anchors[item].time and uniform(s.rng) < 0.3:
        time, flip = m.anchors[item].time, m.anchors[item].variant ^ spot.variant
    if time == spot.time and not flip:
        return False
    if not _plan(m, s, item, time - spot.time, flip, dials):
        close(s)
        return False

    steps = s.gauge[0].steps
    for step in range(steps):
        lift(m, s, s.steps[step].item)
    for step in range(steps):
        to = s.steps[step]
        place = _place(m, s, step, dials)
        if place == NONE or not (
            _is_simple(m, s, steps) or is_free(m, s, to.item, to.time, to.variant)
        ):
            return False
        drop(m, s, to.item, to.time, to.variant, place)
    return True


@inline
def _target(m: Model, s: State, item: int, variant: int, dials: Dials) -> int:
    own, sizes = m.items[item], m.sizes[0]
    time = m.starts[own.starts_from + below(s.rng, own.starts_to - own.starts_from)]
    tracks = m.variants[2 * item + variant]
    if tracks.track_ids_to > tracks.track_ids_from and uniform(s.rng) < dials.nearby:
        # A compact day grows at its edges, so those are worth more proposals.
        k = tracks.track_ids_from + below(s.rng, tracks.track_ids_to - tracks.track_ids_from)
        day = m.times[time].day
        busy = s.cells[m.track_ids[k] * sizes.days + day].busy
        edges = (busy | busy << 1 | busy >> own.length) & m.start_masks[own.time_row, day]
        if edges:
            for _ in range(below(s.rng, count(edges))):
                edges &= edges - 1
            time = day * sizes.slots + lowest(edges)
    return int(time)


@inline
def _plan(m: Model, s: State, item: int, offset: int, flip: int, dials: Dials) -> bool:
    """Enlist the chain, with each item's new time. Nothing is moved yet, so failing is cheap."""
    gauge, sizes, lead = s.gauge[0], m.sizes[0], m.items[item]
    most = MOST_STEPS if lead.tied or uniform(s.rng) < dials.long_chain else 2 * lead.variants
    keep_place = uniform(s.rng) < dials.keep_place * (1 if place_set(m, item) != NONE else RARELY)
    if not _join(m, s, item, offset, flip, most):
        return False
    step = 0
    while step < gauge.steps:
        to = s.steps[step]
        step += 1
        own, when, tracks = m.items[to.item], m.times[to.time], m.variants[2 * to.item + to.variant]
        back, slots = s.spots[to.item].time - to.time, span(when.slot, own.length)
        for k in range(tracks.track_ids_from, tracks.track_ids_to):
            index = m.track_ids[k] * sizes.days + when.day
            clashes = s.cells[index].busy & slots
            while clashes:
                other = s.owners[index * sizes.slots + lowest(clashes)]
                clashes &= clashes - 1
                if not _join(m, s, other, back, flip, most):
                    return False
        for k in range(own.pairs_from, own.pairs_to if own.tied else own.pairs_from):
            other = m.pairs[k].other
            if m.pairs[k].tied and s.spots[other].time >= 0:
                _join(m, s, other, -back, flip, most)
        if keep_place and gauge.steps < most:
            other = tenant(m, s, to.item, to.time, to.variant, s.spots[to.item].place)
            if other != NONE:
                _join(m, s, other, back, flip, most)
    return True


@inline
def _join(m: Model, s: State, item: int, offset: int, flip: int, most: int) -> bool:
    own, spot = m.items[item], s.spots[item]
    if spot.step != NONE:
        return True
    time = spot.time + offset
    if s.gauge[0].steps >= most or not 0 <= time < m.sizes[0].times:
        return False
    if m.time_cost[own.time_row, time] == np.inf or not (
        may_move(m, s, item) and is_open(m, s, time)
    ):
        return False
    to = s.steps[s.gauge[0].steps]
    to.time, to.variant = time, spot.variant ^ (flip & (own.variants - 1))
    enlist(s, item, True)
    return True


@inline
def _is_simple(m: Model, s: State, steps: int) -> bool:
    """Whether the chain cannot run into itself: it has one item, or two that go to two days."""
    return steps == 1 or (
        steps == 2 and m.times[s.steps[0].time].day != m.times[s.steps[1].time].day
    )


@inline
def _place(m: Model, s: State, step: int, dials: Dials) -> int:
    """The item's own place if it is free, else one that the chain has left, else any."""
    to = s.steps[step]
    item, place = to.item, s.spots[to.item].was_place
    if m.items[item].anchored and to.time == m.anchors[item].time:
        place = m.anchors[item].place if allows(m, item, m.anchors[item].place) else place
    if uniform(s.rng) >= dials.new_place:
        if has_room(m, s, item, to.time, to.variant, place):
            return int(place)
        place = s.spots[s.steps[step + 1 if step + 1 < s.gauge[0].steps else 0].item].was_place
        if allows(m, item, place) and has_room(m, s, item, to.time, to.variant, place):
            return int(place)
    return free_place(m, s, item, to.time, to.variant)
