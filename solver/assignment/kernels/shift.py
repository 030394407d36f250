"""The move that takes an item to another time, as the head of a chain."""

from solver.assignment.kernels.arrays import MOST_STEPS, NONE, Dials, Model, State
from solver.assignment.kernels.bits import lowest, wide
from solver.assignment.kernels.chain import Style, plan_places, plan_times
from solver.assignment.kernels.move import close, drop, lift, may_move
from solver.assignment.kernels.occupancy import has_room, is_free
from solver.assignment.kernels.preview import change_for_items, least_for_days, least_for_items
from solver.assignment.kernels.rehouse import RARELY, free_place, place_set
from solver.jit import inline
from solver.rng import below, bits, uniform

HOMEWARD = 0.3
"""How often an item that is away from its anchor aims there first."""


@inline
def aim(m: Model, s: State, item: int, dials: Dials) -> tuple[int, Style]:
    """List in `aims` the times for an item's turn. Gives how many, and the style of its chains."""
    own, spot, sizes = m.items[item], s.spots[item], m.sizes[0]
    flip = bits(s.rng) & (own.variants - 1)
    first = wide(m.starts[own.starts_from + below(s.rng, own.starts_to - own.starts_from)])
    track = _some_track(m, s, item, spot.variant ^ flip) if uniform(s.rng) < dials.nearby else NONE
    if own.anchored and spot.time != m.anchors[item].time and uniform(s.rng) < HOMEWARD:
        first, flip, track = m.anchors[item].time, m.anchors[item].variant ^ spot.variant, NONE
    day, from_slot, listed = wide(m.times[first].day), m.times[first].slot, 0
    for _ in range(sizes.days if may_move(m, s, item) else 0):
        starts = _starts(m, s, item, track, day)
        while starts and listed < dials.aims:
            later = starts >> from_slot << from_slot
            slot = lowest(later if later else starts)
            starts ^= 1 << slot
            s.aims[listed] = day * sizes.slots + slot
            listed += (day * sizes.slots + slot != spot.time) | flip
        if listed == dials.aims:
            break
        day = day + 1 if day + 1 < sizes.days else 0
    return listed, _style(m, s, item, flip, dials)


@inline
def shift(
    m: Model, s: State, item: int, time: int, style: Style, penalty: float, threshold: float
) -> bool:
    """Make the chain, unless it cannot be made or looks dearer than `threshold`."""
    if plan_times(m, s, item, time, style):
        left = threshold - least_for_days(m, s, penalty)
        if least_for_items(m, s) <= left:
            plan_places(m, s, style)
            if change_for_items(m, s, penalty) <= left:
                return _carry_out(m, s)
    close(s)
    return False


@inline
def _style(m: Model, s: State, item: int, flip: int, dials: Dials) -> Style:
    own = m.items[item]
    companion = _neighbour(m, s, item) if uniform(s.rng) < dials.company else NONE
    most = (2 if companion == NONE else 4) * own.variants
    most = MOST_STEPS if own.tied or uniform(s.rng) < dials.long_chain else most
    keep_place = uniform(s.rng) < dials.keep_place * (1 if place_set(m, item) != NONE else RARELY)
    new_place = uniform(s.rng) < dials.new_place
    return Style(flip, most, keep_place, new_place, companion, bits(s.rng) & 1 > 0)


@inline
def _neighbour(m: Model, s: State, item: int) -> int:
    """An item just before or after this one in one of its tracks, or NONE."""
    spot, sizes = s.spots[item], m.sizes[0]
    track, when = _some_track(m, s, item, spot.variant), m.times[spot.time]
    if track == NONE:
        return NONE
    index = track * sizes.days + when.day
    before = s.cells[index].busy & 1 << when.slot >> 1
    after = s.cells[index].busy & 1 << when.slot + m.items[item].length
    beside = after if after and (not before or bits(s.rng) & 1) else before
    return wide(s.owners[index * sizes.slots + lowest(beside)]) if beside else NONE


@inline
def _some_track(m: Model, s: State, item: int, variant: int) -> int:
    """One with limits, if the item has any such."""
    own = m.variants[2 * item + variant]
    first = own.track_ids_from
    count = (own.priced_to if own.priced_to > first else own.track_ids_to) - first
    return wide(m.track_ids[first + below(s.rng, count)]) if count else NONE


@inline
def _starts(m: Model, s: State, item: int, track: int, day: int) -> int:
    """The slots to try on a day. A compact day grows at its edges, so a track narrows them."""
    own = m.items[item]
    starts = m.start_masks[own.time_row, day] * (s.gauge[0].days >> day & 1)
    busy = 0 if track == NONE else s.cells[track * m.sizes[0].days + day].busy
    edges = (busy | busy << 1 | busy >> own.length) & starts
    return int(edges if edges else starts)


@inline
def _carry_out(m: Model, s: State) -> bool:
    """False where the chain runs into itself."""
    steps = s.gauge[0].steps
    for step in range(steps):
        lift(m, s, s.steps[step].item)
    for step in range(steps):
        to = s.steps[step]
        place = wide(to.place)
        if not has_room(m, s, to.item, to.time, to.variant, place):
            place = free_place(m, s, to.item, to.time, to.variant)
        if place == NONE or not is_free(m, s, to.item, to.time, to.variant):
            return False
        drop(m, s, to.item, to.time, to.variant, place)
    return True
