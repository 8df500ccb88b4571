"""Writes a value that takes the place of others, as a turbine's model does of its curve."""

from typing import Any

from windwright import Design
from windwright.design.schema import Parameter
from windwright_studio.inspector.binding import Binding, schema_of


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


def write_over(binding: Binding, raw: Any) -> None:
    """As ``Binding.write``, and in the same undo step a component loses what that makes idle."""
    if raw is None or binding.outer or binding.owner not in binding.design.components:
        binding.write(raw)
        return
    with binding.edited.editing(f"Set {binding.path}") as draft:
        supersede(draft.design, str(binding.owner), binding.parameter, raw)
