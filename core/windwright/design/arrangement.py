"""A tidy layout: columns along the flow, with each node level with its neighbours.

It follows the layered drawing of Sugiyama, Tagawa and Toda: break cycles, rank, then order.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import fmean

from windwright.design.model import Design
from windwright.design.readings import readings

Link = tuple[str, str]
Neighbours = dict[str, list[str]]
Cells = dict[str, tuple[int, float]]
"""A column and a row for each component."""
SWEEPS, LOOSE_IN_A_ROW, FEWEST_ROWS, GAP = 4, 4, 8, 1.3


def arrange(design: Design) -> Cells:
    """Blocks stand one under another, and go on to the right so that the whole is not tall."""
    blocks = list(_blocks(design))
    sizes = [[max(each) for each in zip(*block.values(), strict=True)] for block in blocks]
    most_rows = max(FEWEST_ROWS, 1.2 * math.sqrt(sum((x + 1) * (y + GAP) for x, y in sizes)))
    cells: Cells = {}
    left, right, top = 0, 0, 0.0
    for block, (width, height) in zip(blocks, sizes, strict=True):
        if top > most_rows:
            left, top = right + 1, 0.0
        cells |= {name: (left + column, top + row) for name, (column, row) in block.items()}
        right, top = max(right, left + int(width)), top + height + GAP
    return {name: cells[name] for name in design.components}


def _blocks(design: Design) -> Iterator[Cells]:
    """Each wired system, then the blocks that formulas tie together, then rows of what is loose."""
    ends = dict.fromkeys(wire.components for wire in design.wires)
    links = [(a, b) for a, b in ends if a != b and {a, b} <= design.components.keys()]
    unwired = design.components.keys() - {name for link in links for name in link}
    links += [(a, str(b)) for a, b in readings(design) if a in unwired and b in unwired]
    for names in _islands(links):
        cells = _layered(names, [link for link in links if link[0] in names])
        top = min(row for _, row in cells.values())
        yield {name: (column, row - top) for name, (column, row) in cells.items()}
    linked = {name for link in links for name in link}
    loose = [name for name in design.components if name not in linked]
    for first in range(0, len(loose), LOOSE_IN_A_ROW):
        yield {name: (x, 0.0) for x, name in enumerate(loose[first : first + LOOSE_IN_A_ROW])}


def _following(links: Iterable[Link]) -> Neighbours:
    after: Neighbours = defaultdict(list)
    for source, target in links:
        after[source].append(target)
    return after


def _both_ways(links: list[Link]) -> Neighbours:
    return _following(dict.fromkeys([*links, *((b, a) for a, b in links)]))


def _islands(links: list[Link]) -> list[dict[str, None]]:
    """The sets of names that are linked, each in a steady order."""
    beside = _both_ways(links)
    islands: list[dict[str, None]] = []
    for first in list(beside):
        if not any(first in island for island in islands):
            queue, island = [first], {first: None}
            for name in queue:
                queue += (new := [other for other in beside[name] if other not in island])
                island |= dict.fromkeys(new)
            islands.append(island)
    return islands


def _layered(names: Iterable[str], links: list[Link]) -> Cells:
    beside, hosts = _both_ways(links), _hosts(links)
    links = [link for link in links if not hosts.keys() & link]
    order = _along_the_flow([name for name in names if name not in hosts], links)
    columns = _columns(order, links)
    rows = {name: float(place) for place, name in enumerate(order)}
    members = _following((str(columns[name]), name) for name in order)
    guests = {host: guest for guest, host in hosts.items()}
    for sweep in range(SWEEPS):
        side = -1 if sweep % 2 else 1
        for column in sorted(set(columns.values()), reverse=side < 0):
            wanted = {}
            for name in members[str(column)]:
                behind = [n for n in beside[name] if (columns.get(n, column) - column) * side < 0]
                wanted[name] = fmean(rows[other] for other in behind or [name])
            stack = [
                (each, wanted[name] + below)
                for name in sorted(wanted, key=wanted.__getitem__)
                for below, each in enumerate((name, guests.get(name)))
                if each
            ]
            rows |= _spread(stack)
    return {name: (columns[hosts.get(name, name)], row) for name, row in rows.items()}


def _hosts(links: list[Link]) -> dict[str, str]:
    """A store that only trades with one bus hangs under it. There is room for one under each."""
    beside, linked = _both_ways(links), set(links)
    guests = {
        host: guest
        for host, guest in links
        if (guest, host) in linked and len(beside[guest]) == 1 < len(beside[host])
    }
    return {guest: host for host, guest in guests.items()}


def _along_the_flow(names: list[str], links: list[Link]) -> list[str]:
    """An order in which only the links that close a loop lead backwards."""
    after, fed = _following(links), {target for _, target in links}
    seen, finished = set(), []
    for root in sorted(names, key=lambda name: name in fed):
        trail = [] if root in seen else [root]
        while trail:
            seen.add(trail[-1])
            onward = [name for name in after[trail[-1]] if name not in seen]
            if onward:
                trail.append(onward[-1])
            else:
                finished.append(trail.pop())
    return finished[::-1]


def _columns(order: list[str], links: list[Link]) -> dict[str, int]:
    place = {name: index for index, name in enumerate(order)}
    forward = [(a, b) for a, b in links if place[a] < place[b]]
    after, before = _following(forward), _following((b, a) for a, b in forward)
    columns, supplies = dict.fromkeys(order, 0), set()
    for name in order:
        if all(source in supplies and len(after[source]) == 1 for source in before[name]):
            supplies.add(name)
        for target in after[name]:
            columns[target] = max(columns[target], columns[name] + 1)
    for name in reversed(order):  # A chain of supply stands just before what it feeds.
        if name in supplies and after[name]:
            columns[name] = min(columns[target] for target in after[name]) - 1
    return columns


def _spread(wanted: list[tuple[str, float]]) -> dict[str, float]:
    """The nearest rows that keep this order and are one apart, by pooling adjacent violators."""
    pools: list[list[float]] = []
    for place, (_, row) in enumerate(wanted):
        pools.append([row - place])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    levels = [level for pool in pools for level in [fmean(pool)] * len(pool)]
    return {name: levels[place] + place for place, (name, _) in enumerate(wanted)}
