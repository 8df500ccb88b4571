"""The tie between an editor and the place in the design that it edits."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any, Protocol

from windwright import Design, Problem
from windwright.design.carriers import unit_for
from windwright.design.model import SECTIONS
from windwright.design.schema import Parameter, Schema
from windwright.design.wiring import WireSettings
from windwright.engine.resolution import SECTION_SCHEMAS, Resolution
from windwright.records.series import SERIES_UNIT
from windwright.results import unit_systems
from windwright_studio import display_units
from windwright_studio.document import Draft
from windwright_studio.edits import kind_of
from windwright_studio.inspector.starters import fit_sun
from windwright_studio.workspace import Workspace

Owner = str | int
"""A component's or section's name, or a wire's index."""


def schema_of(design: Design, owner: Owner) -> type[Schema] | None:
    if isinstance(owner, int):
        return WireSettings if owner < len(design.wires) else None
    return kind_of(design, owner) if owner in design.components else SECTION_SCHEMAS.get(owner)


def values_of(design: Design, owner: Owner) -> Mapping[str, Any]:
    """Nothing, if the owner has gone."""
    if isinstance(owner, int):
        return design.wires[owner].values if owner < len(design.wires) else {}
    return design.values_of(owner) if owner in design.components or owner in SECTIONS else {}


class Editable(Protocol):
    """The document, or something that stands in for it."""

    @property
    def design(self) -> Design: ...

    @property
    def resolution(self) -> Resolution: ...

    def editing(self, label: str, gesture: object = None) -> AbstractContextManager[Draft]: ...


@dataclass(frozen=True)
class Binding:
    workspace: Workspace
    owner: Owner
    parameter: Parameter[Any]
    outer: "Binding | None" = None
    """The series whose table holds this parameter, if it is not the owner's own."""
    row: int | None = None
    """Which of its tables, where ``outer`` holds a list of them."""
    variant: Editable | None = None
    """What it edits in place of the document, if the value is one that a study tries."""

    @property
    def edited(self) -> Editable:
        return self.variant or self.workspace.document

    @property
    def design(self) -> Design:
        return self.edited.design

    @property
    def problems(self) -> list[Problem]:
        """Its owner's. A variant's warnings may not hold beside the study's other values."""
        if not self.variant:
            return self.workspace.problems_of(self.owner)
        found = self.variant.resolution.problems
        return [each for each in found if (each.component, each.severity) == (self.owner, "error")]

    @property
    def path(self) -> str:
        return f"{self.outer.path if self.outer else self.owner}.{self.parameter.name}"

    @property
    def siblings(self) -> Mapping[str, Any]:
        table = self.outer.raw if self.outer else values_of(self.design, self.owner)
        if self.row is not None:
            table = table[self.row] if isinstance(table, list) and self.row < len(table) else None
        return table if isinstance(table, Mapping) else {}

    @property
    def raw(self) -> Any:
        """What is written, or None."""
        return self.siblings.get(self.parameter.name)

    @property
    def holder(self) -> object:
        """The resolved table that it stands in, or None if its owner has a mistake."""
        if not self.outer:
            return self.edited.resolution.owners.get(str(self.owner))
        outer = self.outer.resolved
        if self.row is not None:
            return outer[self.row] if outer and self.row < len(outer) else None
        return getattr(outer, "source", None)

    @property
    def resolved(self) -> Any:
        """What is written stands for this. None if its owner has a mistake."""
        return (
            None if isinstance(self.owner, int) else getattr(self.holder, self.parameter.name, None)
        )

    @property
    def conversion(self) -> display_units.Conversion:
        return unit_systems.conversion(self.unit, display_units.current(), self.parameter)

    @property
    def unit(self) -> str:
        return self.unit_of(self.parameter.unit)

    def unit_of(self, declared: str) -> str:
        if self.outer and declared == SERIES_UNIT:
            return self.outer.unit_of(declared) if self.outer.outer else self.outer.unit
        schema = schema_of(self.design, self.owner) or Schema
        return unit_for(declared, schema.carrier_for(values_of(self.design, self.owner)))

    def inner(self, parameter: Parameter[Any], row: int | None = None) -> "Binding":
        return Binding(self.workspace, self.owner, parameter, self, row, self.variant)

    def write(self, raw: Any, gesture: object = None) -> None:
        """One undo step. None restores the default."""
        if schema_of(self.design, self.owner) is None:
            return
        place = f"the wire's {self.parameter.name}" if isinstance(self.owner, int) else self.path
        with self.edited.editing(f"Set {place}", gesture) as draft:
            self.write_into(draft.design, raw)
            fit_sun(self.design, draft.design)

    def write_into(self, design: Design, raw: Any) -> None:
        values = {**self.siblings, self.parameter.name: raw}
        table = {name: value for name, value in values.items() if value is not None}
        if self.outer and self.row is not None:
            rows = enumerate(self.outer.raw)
            self.outer.write_into(design, [table if i == self.row else each for i, each in rows])
        elif self.outer:
            self.outer.write_into(design, table or None)
        elif isinstance(self.owner, int):
            design.wires[self.owner] = replace(design.wires[self.owner], values=table)
        else:
            design.set(self.path, raw)
