"""Parts of a design, taken out and put into another: for copying, and for ready-wired groups."""

from collections.abc import Iterable, Mapping
from typing import Any

from windwright.design.model import Design, Note


def extract(design: Design, names: Iterable[str], notes: Iterable[int] = ()) -> Design:
    """Some components with the wires between them, their places and the records that they use."""
    chosen = set(names)
    fragment = Design(
        components={name: part for name, part in design.components.items() if name in chosen},
        wires=[wire for wire in design.wires if chosen.issuperset(wire.components)],
        layout={name: place for name, place in design.layout.items() if name in chosen},
        notes=[design.notes[index] for index in sorted(notes)],
        folder=design.folder,
    )
    used = {record for _, record in _record_uses(fragment)}
    fragment.records = {name: record for name, record in design.records.items() if name in used}
    return fragment


def insert(design: Design, fragment: Design, offset: tuple[float, float] = (0, 0)) -> list[str]:
    """Add a fragment, renaming what clashes. Gives the names that its components have now."""
    added = fragment.copy()
    for name in fragment.components:
        if name in design.components:
            taken = Design(components=design.components | added.components)
            added.rename(name, taken.free_name(name.rstrip("0123456789").removesuffix("_") or name))
    for path, name in _record_uses(added):
        if name in added.records:
            added.set(f"{path}.record", design.add_record(name, added.records[name]))
    design.components.update(added.components)
    design.wires = [*design.wires, *added.wires]
    for name, (x, y) in added.layout.items():
        design.layout[name] = (x + offset[0], y + offset[1])
    design.notes += [Note(n.text, n.x + offset[0], n.y + offset[1]) for n in added.notes]
    return list(added.components)


def _record_uses(design: Design) -> list[tuple[str, Any]]:
    return [
        (f"{name}.{parameter}", value["record"])
        for name, part in design.components.items()
        for parameter, value in part.values.items()
        if isinstance(value, Mapping) and isinstance(value.get("record"), str)
    ]
