"""Which components the formulas of a design read."""

from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple

from windwright.design import formula
from windwright.design.kinds import all_kinds
from windwright.design.model import Design
from windwright.errors import BadValueError


class Reading(NamedTuple):
    read: str
    reader: str | int
    """A component, or a wire by its index."""


def readings(design: Design) -> list[Reading]:
    found, kinds = [], all_kinds()
    for name, part in design.components.items():
        kind = kinds.get(part.kind)
        named = _named(part.values, kind.parameters if kind else ())
        found += [Reading(read, name) for read in named if read != name]
    for index, wire in enumerate(design.wires):
        found += [Reading(read, index) for read in _named(wire.values, ())]
    return [each for each in dict.fromkeys(found) if each.read in design.components]


def _named(value: Any, own: Container[str]) -> Iterator[str]:
    """The first part of each name. A bare name that is in ``own`` means that parameter."""
    if isinstance(value, Mapping):
        value = [each for key, each in value.items() if key != "note"]
    if isinstance(value, list):
        for each in value:
            if not isinstance(each, int | float):
                yield from _named(each, own)
    elif formula.is_formula(value):
        try:
            names = formula.parse(value).names
        except BadValueError:  # Its field says what is wrong.
            return
        yield from (first for first, *rest in names if rest or first not in own)
