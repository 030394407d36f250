"""Stage 4: the threshold update with noise, and penalties that learn."""

import numpy as np

from solver.assignment.kernels.arrays import NONE, SAMPLES, Dials, Model, State
from solver.assignment.kernels.eject import eject
from solver.assignment.kernels.move import TOLERANCE, keep, remember, undo
from solver.assignment.kernels.pricing import price
from solver.assignment.kernels.rehouse import RARELY, place_set, rehouse
from solver.assignment.kernels.shift import shift
from solver.jit import inline, scalar_kernel
from solver.rng import below, bits, exponential, uniform

LESSONS_TO_FORGET = 100


@scalar_kernel
def anneal(m: Model, s: State, dials: Dials, work: int) -> None:
    gauge = s.gauge[0]
    for _ in range(work if gauge.movers else 0):
        item = s.movers[below(s.rng, gauge.movers)]
        if gauge.troubles:
            _learn(s, dials)
            if uniform(s.rng) < dials.focus:
                item = _culprit(m, s, s.troubles[below(s.rng, gauge.troubles)])
                if m.items[item].starts_to == m.items[item].starts_from:
                    continue
        draw = uniform(s.rng)
        if s.spots[item].time < 0 or draw < dials.eject:
            built = eject(m, s, item)
        elif draw < dials.eject + dials.rehouse * (1 if place_set(m, item) != NONE else 2 * RARELY):
            built = rehouse(m, s, item, dials)
        else:
            built = shift(m, s, item, dials)
        if built:
            threshold = dials.temperature * exponential(s.rng) + TOLERANCE
            sampling = gauge.samples < SAMPLES
            change = price(m, s, dials.penalty, np.inf if sampling else threshold)
            if change <= threshold:
                keep(m, s)
                remember(s)
            elif sampling and gauge.delta_penalty == 0:
                s.samples[gauge.samples] = change
                gauge.samples += 1
        if gauge.steps:
            undo(m, s)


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
    return int(item)
