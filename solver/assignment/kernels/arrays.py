"""What the kernels read (`Model`), change (`State`) and are told (`Dials`).

A *track* is a resource in the layers that look alike to it, and a *cell* is a track's day. A
*constraint* is an item (to be placed), a track, a set or a hard pair, numbered in that order.
NOWHERE is the last place. A field named `x_from` or `x_to` bounds a slice of the array `x`.

Whatever can be NONE has 64 bits: LLVM can drop the sign test of a narrower index inside a loop.
"""

from typing import Any, NamedTuple

import numpy as np

Array = Any
"""A NumPy array, mostly of records, whose fields Numba reads as attributes."""

NONE = -1
MOST_STEPS = 24
MEMO_BITS = 15
SAMPLES = 2048


def _record(**fields: str) -> np.dtype[np.void]:
    pairs = [(name, code) for code, names in fields.items() for name in names.split()]
    return np.dtype(sorted(pairs, key=lambda pair: -np.dtype(pair[1]).itemsize), align=True)


SIZES = _record(i8="items days slots times nowhere first_set weekly")
ITEM = _record(
    i8="kind place_time_row",
    i4="length variants time_row place_row starts_from starts_to choices_from "
    "choices_to pairs_from pairs_to memberships_from memberships_to",
    b1="fixed marked tied anchored place_matters",
)
"""Items of one `kind` are alike in every shape."""
VARIANT = _record(i8="layers", f8="share", i4="track_ids_from priced_to track_ids_to")
"""The tracks that have limits come first, up to `priced_to`."""
ANCHOR = _record(f8="weight place_weight", i8="time", i4="variant place")
TIME = _record(i4="day slot opens closes")
PLACE = _record(i8="site", i4="capacity load_row")
TRACK = _record(
    f8="weight",
    i4="route_from route_to week_from week_to members_from members_to",
    b1="routed_week",
)
"""Its limits on sites and marks are `route`, and its weekly ones `week`: slices of `limits`.
`routed_week` says that some weekly one is on sites or marks."""
PATTERN = _record(i4="day limits_from limits_to")
LIMIT = _record(f8="weight", i4="measure least most argument within", b1="hard of_range")
SET = _record(f8="weight", i4="measure bound members_from members_to", b1="hard")
PAIR = _record(i8="constraint", i4="other table", b1="tied")

SPOT = _record(
    i8="time was_time step",
    f8="stake",
    i4="variant place was_variant was_place",
    b1="whole changed",
)
"""`was_*` is the spot before the move in hand. Unless `whole`, it changes the place alone.
`stake` is the most that moving the item can save, days and weeks aside."""
STEP = _record(i4="item time variant place")
CELL = _record(i8="busy flips stamp", f8="cost", i4="pattern broken")
"""`flips` are the slots that a planned chain would change, while it is previewed."""
TOTAL = _record(i8="stamp", f8="cost", i4="broken")
CHANGE = _record(f8="cost", i4="index track broken")
CONSTRAINT = _record(f8="stiffness", i4="amount position")
"""`stiffness` is the paper's L_k, in units of `Dials.penalty`."""
MEMO = _record(i8="busy", f8="cost", i4="pattern broken")
SAMPLE = _record(f8="whole days")
"""An uphill step, and the part of it that comes from the days of resources."""
GAUGE = _record(
    f8="cost best_cost delta_cost delta_penalty",
    i8="violations best_violations stamp mark steps cells weeks sets troubles changed movers "
    "turn days samples clock lessons",
)
"""Running totals, and how much of each list is in use. `days` are those open to this search."""


class Model(NamedTuple):
    sizes: Array
    items: Array
    variants: Array
    """Two for each item."""
    anchors: Array
    times: Array
    places: Array
    time_cost: Array
    """By `time_row` and start; infinite where the item may not start. So too the next two."""
    place_cost: Array
    place_time_cost: Array
    start_masks: Array
    """By `time_row` and day."""
    starts: Array
    choices: Array
    """An item's places, the cheapest first."""
    track_ids: Array
    tracks: Array
    patterns: Array
    limits: Array
    within: Array
    travel: Array
    sets: Array
    members: Array
    memberships: Array
    pairs: Array
    """Each pair is listed under both of its items."""
    pair_weights: Array
    """By pair, own variant and the other's variant."""
    pair_tables: Array
    pair_items: Array
    """The two items of each hard pair."""


class State(NamedTuple):
    gauge: Array
    rng: Array
    spots: Array
    cells: Array
    owners: Array
    """The item in each slot of each cell; stale where the slot is free."""
    weeks: Array
    sets: Array
    full: Array
    """By place and time, the layers in which the place can take no more."""
    tenants: Array
    loads: Array
    """Of the places that take several items."""
    constraints: Array
    troubles: Array
    """The violated constraints."""
    memo: Array
    steps: Array
    cell_changes: Array
    week_changes: Array
    set_changes: Array
    place_marks: Array
    movers: Array
    """The items that take turns in annealing."""
    aims: Array
    """The times that are tried in the turn in hand."""
    best: Array
    changed: Array
    """The items that have moved since the best point."""
    samples: Array
    """Recent uphill steps, from which temperatures are set."""


class Dials(NamedTuple):
    temperature: float = 0.0
    penalty: float = 1.0
    focus: float = 0.0
    """The share of turns that go to a violated constraint, while there is one."""
    calm: float = 0.0
    """How often an item whose days and sets cost nothing misses its turn. Under 1."""
    eject: float = 0.0
    rehouse: float = 0.0
    """The shares of turns spent on an ejection chain and on a change of place. The others shift."""
    gather: float = 0.0
    """The share of changes of place that take a whole set along."""
    aims: int = 1
    """The most times that a turn of shifts tries."""
    nearby: float = 0.0
    """The share of those turns that aim only beside the other items of a resource."""
    company: float = 0.0
    """The share that take a neighbour along."""
    long_chain: float = 0.0
    """The share that may move many items. The others swap two, or four with company."""
    keep_place: float = 0.0
    """How often an item that gains from keeping its place shifts the tenant there away."""
    new_place: float = 0.0
    learning: int = 0
    """Turns between two rises of L_k; 0 for none."""
    forgetting: float = 1.0
    """What is kept of L_k's rise after a hundred of them."""
