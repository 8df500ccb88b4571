"""Where nodes go."""

from collections import Counter
from collections.abc import Iterable

from windwright import Design
from windwright_studio.edits import Place

GRID = 10
NODE_WIDTH, NODE_HEIGHT = 184.0, 62.0
COLUMN, ROW = 270, 100
FARTHEST = 50_000


def snapped(x: float, y: float) -> Place:
    return _on_grid(x), _on_grid(y)


def _on_grid(value: float) -> float:
    return float(round(min(max(value, -FARTHEST), FARTHEST) / GRID) * GRID)


def complete(design: Design) -> Design:
    """The design with a place for every component: in columns, as the flow goes."""
    missing = [name for name in design.components if name not in design.layout]
    if not missing:
        return design
    placed, depths = design.copy(), _depths(design)
    sizes = Counter(depths[name] for name in missing)
    filled: Counter[int] = Counter()
    for name in missing:
        depth = depths[name]
        wanted = (depth * COLUMN, (filled[depth] - (sizes[depth] - 1) / 2) * ROW)
        placed.layout[name] = free_place(wanted, placed.layout.values())
        filled[depth] += 1
    return placed


def free_place(wanted: Place, taken: Iterable[Place]) -> Place:
    """The wanted place, or the first below it where a node would cover no other."""
    x, y = wanted
    for other in sorted(other_y for other_x, other_y in taken if abs(other_x - x) < NODE_WIDTH):
        if abs(other - y) < NODE_HEIGHT + GRID:
            y = other + ROW
    return snapped(x, y)


def _depths(design: Design) -> dict[str, int]:
    """The fewest wires from a component that nothing feeds."""
    links = [wire.components for wire in design.wires]
    front = design.components.keys() - {target for _, target in links}
    depths: dict[str, int] = {}
    depth = 0
    while front:
        depths |= dict.fromkeys(front, depth)
        front = {target for source, target in links if source in front} - depths.keys()
        depth += 1
    return {name: depths.get(name, 1) for name in design.components}
