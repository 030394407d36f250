"""Stage 4: the threshold update with noise, and penalties that learn."""

import numpy as np

from solver.assignment.kernels.arrays import NONE, SAMPLES, Dials, Model, State
from solver.assignment.kernels.bits import wide
from solver.assignment.kernels.chain import Style
from solver.assignment.kernels.eject import eject
from solver.assignment.kernels.move import TOLERANCE, is_idle, keep, remember, undo
from solver.assignment.kernels.preview import note_stake
from solver.assignment.kernels.pricing import price
from solver.assignment.kernels.rehouse import RARELY, place_set, rehouse
from solver.assignment.kernels.shift import aim, shift
from solver.jit import inline, scalar_kernel
from solver.rng import below, bits, exponential, uniform

LESSONS_TO_FORGET = 100
SHIFT, REHOUSE, EJECT = range(3)
NO_STYLE = Style(0, 0, False, False, NONE, False)


@scalar_kernel
def anneal(m: Model, s: State, dials: Dials, work: int) -> None:
    gauge = s.gauge[0]
    while work > 0 and gauge.movers:
        item = _whose_turn(m, s, dials)
        move = _which_move(m, s, item, dials)
        tries, style = aim(m, s, item, dials) if move == SHIFT else (1, NO_STYLE)
        work -= max(tries, 1)
        # Each time that is tried draws its own noise, and must beat that of the time last taken,
        # so the turn ends on the item's variable with the greatest noisy θ.
        to_beat = -TOLERANCE
        for k in range(tries):
            noise = dials.temperature * exponential(s.rng)
            sampling = gauge.samples < SAMPLES
            worth_pricing = np.inf if sampling else noise - to_beat
            if move == SHIFT:
                built = shift(m, s, item, s.aims[k], style, dials.penalty, worth_pricing)
            elif move == REHOUSE:
                built = rehouse(m, s, item, dials)
            else:
                built = move == EJECT and eject(m, s, item)
            if built:
                change = price(m, s, dials.penalty, worth_pricing)
                if change <= noise - to_beat:
                    _accept(m, s, dials.penalty)
                    to_beat = noise
                    # Its old neighbour may be one no longer.
                    if style.companion != NONE:
                        break
                elif sampling and change > TOLERANCE and gauge.delta_penalty == 0:
                    _sample(s, change)
            if gauge.steps:
                undo(m, s)


@inline
def _accept(m: Model, s: State, penalty: float) -> None:
    moved = s.gauge[0].steps
    keep(m, s)
    remember(s)
    for step in range(moved):
        if s.spots[s.steps[step].item].time >= 0:
            note_stake(m, s, s.steps[step].item, penalty)


@inline
def _sample(s: State, change: float) -> None:
    gauge = s.gauge[0]
    sample = s.samples[gauge.samples]
    sample.whole, sample.days = change, 0.0
    for k in range(gauge.cells):
        sample.days += s.cell_changes[k].cost - s.cells[s.cell_changes[k].index].cost
    gauge.samples += 1


@inline
def _whose_turn(m: Model, s: State, dials: Dials) -> int:
    gauge = s.gauge[0]
    if gauge.troubles:
        _learn(s, dials)
    focused = gauge.troubles > 0 and uniform(s.rng) < dials.focus
    while True:
        if focused:
            item = _culprit(m, s, s.troubles[below(s.rng, gauge.troubles)])
        else:
            # In order, not at random: neighbours in the list share resources, and so the cache.
            gauge.turn = gauge.turn + 1 if gauge.turn + 1 < gauge.movers else 0
            item = wide(s.movers[gauge.turn])
        if _is_blamed(m, s, item, dials.penalty) or focused or uniform(s.rng) >= dials.calm:
            return item


@inline
def _which_move(m: Model, s: State, item: int, dials: Dials) -> int:
    if is_idle(m, item):
        return NONE
    draw = uniform(s.rng)
    if s.spots[item].time < 0 or draw < dials.eject:
        return EJECT
    share = dials.rehouse * (1 if place_set(m, item) != NONE else 2 * RARELY)
    return REHOUSE if draw < dials.eject + share else SHIFT


@inline
def _is_blamed(m: Model, s: State, item: int, penalty: float) -> bool:
    """Whether the item is out, or anything that it is part of costs something. Notes its stake."""
    spot = s.spots[item]
    if spot.time < 0:
        return True
    tracks, day = m.variants[2 * item + spot.variant], m.times[spot.time].day
    total = note_stake(m, s, item, penalty)
    for k in range(tracks.track_ids_from, tracks.priced_to):
        total += s.cells[m.track_ids[k] * m.sizes[0].days + day].cost
    return total > 0


@inline
def _learn(s: State, dials: Dials) -> None:
    """Raise L_k on the constraints that stay violated, and slowly forget old rises."""
    gauge = s.gauge[0]
    gauge.clock += 1
    if not dials.learning or gauge.clock < dials.learning * gauge.troubles:
        return
    gauge.clock = 0
    for k in range(gauge.troubles):
        s.constraints[s.troubles[k]].stiffness += 0.1
    gauge.lessons += 1
    if gauge.lessons % LESSONS_TO_FORGET == 0:
        for constraint in s.constraints:
            constraint.stiffness = 1 + (constraint.stiffness - 1) * dials.forgetting


@inline
def _culprit(m: Model, s: State, constraint: int) -> int:
    """A random item of a violated constraint."""
    sizes = m.sizes[0]
    if constraint < sizes.items:
        return constraint
    if constraint >= sizes.first_set + len(m.sets):
        return int(m.pair_items[constraint - sizes.first_set - len(m.sets), bits(s.rng) & 1])
    if constraint >= sizes.first_set:
        own = m.sets[constraint - sizes.first_set]
        return int(m.members[own.members_from + below(s.rng, own.members_to - own.members_from)])
    track, item = m.tracks[constraint - sizes.items], NONE
    # Either an item leaves the day at fault or another joins it, so that day gets a second chance.
    for _ in range(3):
        item = m.members[track.members_from + below(s.rng, track.members_to - track.members_from)]
        time = s.spots[item].time
        if time < 0 or s.cells[(constraint - sizes.items) * sizes.days + m.times[time].day].broken:
            break
    return wide(item)
