"""Where nodes go. A place is the middle of a node, in pixels."""

from collections.abc import Iterable

from windwright.design.arrangement import arrange
from windwright.design.model import Design

Place = tuple[float, float]
GRID = 10
NODE_WIDTH, NODE_HEIGHT = 184.0, 62.0
COLUMN, ROW = 270, 100
FARTHEST = 50_000


def snapped(x: float, y: float) -> Place:
    x, y = within_reach(x, y)
    return float(round(x / GRID) * GRID), float(round(y / GRID) * GRID)


def within_reach(x: float, y: float) -> Place:
    return min(max(x, -FARTHEST), FARTHEST), min(max(y, -FARTHEST), FARTHEST)


def tidied(design: Design) -> dict[str, Place]:
    return {name: snapped(x * COLUMN, y * ROW) for name, (x, y) in arrange(design).items()}


def complete(design: Design) -> Design:
    """The design with a place for every component: in columns, as the flow goes."""
    if design.components.keys() <= design.layout.keys():
        return design
    placed = design.copy()
    for name, wanted in tidied(design).items():
        if name not in design.layout:
            placed.layout[name] = free_place(wanted, placed.layout.values())
    return placed


def free_place(wanted: Place, taken: Iterable[Place]) -> Place:
    """The wanted place, or the first below it where a node would cover no other."""
    return snapped(*free_offset([(0, 0)], wanted, taken))


def free_offset(group: Iterable[Place], wanted: Place, taken: Iterable[Place]) -> Place:
    """The wanted shift of a group, or the first below it by which it would cover no other node."""
    (x, y), taken = wanted, list(taken)
    covering = (
        other_y - own_y
        for own_x, own_y in group
        for other_x, other_y in taken
        if abs(other_x - own_x - x) < NODE_WIDTH + GRID
    )
    for other in sorted(covering):
        if abs(other - y) < NODE_HEIGHT + GRID:
            y = other + ROW
    return x, y
