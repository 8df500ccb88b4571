"""Writes a value that takes the place of others, as a turbine's model does of its curve."""

from typing import Any

from windwright import Design
from windwright.design.schema import Parameter
from windwright_studio.inspector.binding import schema_of


def supersede(design: Design, owner: str, parameter: Parameter[Any], raw: Any) -> None:
    """Clears what would keep it from applying, what follows from it, and what it makes idle."""
    schema = schema_of(design, owner)
    assert schema
    design.set(f"{owner}.{parameter.name}", raw)
    if not schema.applies(parameter.name, design.values_of(owner)):
        design.set(f"{owner}.{parameter.only_if[0]}", None)
    values = design.values_of(owner)
    for name in values.keys() & schema.parameters.keys():
        if parameter.name in schema.follows.get(name, ()) or not schema.applies(name, values):
            design.set(f"{owner}.{name}", None)
