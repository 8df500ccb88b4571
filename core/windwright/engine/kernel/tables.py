"""The flat arrays that describe a design to the kernel.

Every number that can change lives in one array, ``values``. A field of type SLOT is an index into
it. Fields after the blank line of a table are the kernel's own working state.
"""

from typing import Any, NamedTuple

import numpy as np

from windwright.design.expression import OPERATIONS

SLOT = INDEX = np.uint32
MAYBE = np.int32
"""An index, or NONE."""
NONE = -1
REAL = np.float64


def _table(**fields: type) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# fmt: off
# One end of routes: what a supplier may still give, or a consumer still take, in this step.
ACCOUNT = _table(
    limit=SLOT, gate=SLOT, flow=SLOT, renewable_flow=SLOT, store=MAYBE, renewable=REAL,
    feed=MAYBE,

    left=REAL, rate=REAL,
)
# An account whose remainder is a result: a source's spill, a machine's unused minimum.
REMAINDER = _table(account=INDEX, slot=SLOT)
DEMAND = _table(
    account=INDEX, unmet=SLOT, short=SLOT, reserve=SLOT, reserve_shortfall=SLOT,

    rehearsed=REAL,
)
STORE = _table(
    give=INDEX, take=INDEX, top_up=INDEX, opening=SLOT, settled=SLOT, charge_limit=SLOT,
    discharge_limit=SLOT, two_way=np.bool_, capacity=REAL, minimum=REAL, backup_level=REAL,
    level_per_charge=REAL, level_per_discharge=REAL, charge_per_level=REAL,
    discharge_per_level=REAL, opening_renewable=REAL,

    level=REAL, charge_left=REAL, discharge_left=REAL,
)
MACHINE = _table(running=SLOT, held=SLOT)
# Its curve is points[first_point:end_point], the slots of x and y in turn from (0, 0).
CONVERTER = _table(
    first_point=INDEX, end_point=INDEX, first_instruction=INDEX, end_instruction=INDEX,
    input=SLOT, output=SLOT, intake=MAYBE,
    intake_per_input=SLOT, intake_per_output=SLOT, intake_is_energy=np.bool_, byproduct=MAYBE,
    byproduct_per_input=SLOT, byproduct_per_output=SLOT,

    point=INDEX, drawn_up=np.bool_, blocked=np.bool_, room=REAL, gain=REAL, rate=REAL,
)
# It passes the converters hops[first_hop:end_hop]. The slots from `flow` on hold what it carries
# before the first, and after each.
ROUTE = _table(
    supplier=INDEX, consumer=INDEX, gate=SLOT, first_hop=INDEX, end_hop=INDEX, flow=SLOT,
    weight=REAL,

    rate=REAL,
)
# Its equals are members[first:first_feed], and their feeds members[first_feed:end]. A pool's
# suppliers are sides[first_supplier:first_consumer], and its consumers follow them.
GROUP = _table(
    first=INDEX, first_feed=INDEX, end=INDEX, supplier=INDEX, consumer=INDEX, gate=SLOT, flow=SLOT,
    most_events=INDEX, first_supplier=INDEX, first_consumer=INDEX, end_consumer=INDEX,
    mode=np.uint8,
)
# `open_weight` is that of it and all that outlast it; `green` is the renewable part of that weight,
# or, once a consumer closes, of what it took.
SIDE = _table(
    account=INDEX, weight=REAL,

    lasts=REAL, closes=REAL, open_weight=REAL, green=REAL,
)
# A term of a sum that must come to zero. `closes` marks the last term of each sum.
TERM = _table(slot=SLOT, closes=np.bool_, factor=REAL)
INSTRUCTION = _table(operation=INDEX, result=SLOT, a=SLOT, b=SLOT, c=SLOT)
COPY = _table(source=SLOT, target=SLOT)
# fmt: on

DIRECT, CHAIN, SHARE_SUPPLY, SHARE_DELIVERY, POOL, START = range(6)
"""A group's mode: one route with no converter, or with some but no feed; equals that share by
what is given, or by what arrives; equals with nothing between their ends; or a machine that starts
if its consumer is still short."""

OPCODES = {
    name: code for code, name in enumerate([*OPERATIONS, "copy", "check", "table", "grid", "relax"])
}

SHORT = 1e-9
"""The share of a demand that must be missing for it to count as short."""


class Tables(NamedTuple):
    values: Any
    accounts: Any
    remainders: Any
    demands: Any
    stores: Any
    machines: Any
    converters: Any
    points: Any
    routes: Any
    hops: Any
    groups: Any
    members: Any
    sides: Any
    queue: Any
    """The indices of the sides, each pool's sorted by how long they last."""
    terms: Any
    opening: Any
    """The program that runs before a step's flows are decided; and the one that runs after."""
    closing: Any
    curves: Any
    """The programs that draw up converters' curves, each run only in steps that need it."""
    memories: Any
    inputs: Any
    """The slot of each row of a chunk's inputs; and likewise of its outputs."""
    outputs: Any
    flow_count: int
    """The first so many values start from zero in each attempt at a step."""
    summed_count: int
    """The first so many values are summed by month."""
    has_reserve: bool
