"""The tie between an editor and a place in a study, so that the inspector's editors serve here."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from windwright import Design
from windwright.design.schema import Parameter
from windwright.records.series import SERIES_UNIT
from windwright.results.unit_systems import Conversion, conversion
from windwright_studio import display_units
from windwright_studio.inspector.binding import Binding
from windwright_studio.studies.edits import table_of, with_value
from windwright_studio.studies.runs import OWNER_PREFIX
from windwright_studio.workspace import Workspace

RIVALS = {"minimize": "maximize", "maximize": "minimize"}
"""Choosing one clears the other."""


@dataclass(frozen=True)
class StudyBinding(Binding):
    keys: tuple[str, ...] = ()
    """The way from the study's table to the value, such as vary, battery.capacity, min."""
    varied_unit: str = ""
    """The unit of the design's parameter that the value is of."""
    varied: Parameter[Any] | None = None

    @classmethod
    def of(cls, workspace: Workspace, study: str, parameter: Parameter[Any]) -> Self:
        return cls(workspace, OWNER_PREFIX + study, parameter, keys=(parameter.name,))

    @property
    def study(self) -> str:
        return str(self.owner).removeprefix(OWNER_PREFIX)

    @property
    def siblings(self) -> Mapping[str, Any]:
        table: Any = table_of(self.design, self.study)
        for key in self.keys[:-1]:
            table = table.get(key) if isinstance(table.get(key), Mapping) else {}
        return dict(table)

    @property
    def raw(self) -> Any:
        return self.siblings.get(self.keys[-1])

    @property
    def resolved(self) -> Any:
        return None

    @property
    def conversion(self) -> Conversion:
        of = self.varied if self.unit == "m" else None
        return conversion(self.unit, display_units.current(), of)

    def unit_of(self, declared: str) -> str:
        return self.varied_unit if declared == SERIES_UNIT else declared

    def within(self, key: str, parameter: Parameter[Any], unit: str = "") -> Self:
        keys = (*self.keys, key)
        return replace(self, parameter=parameter, keys=keys, varied_unit=unit or self.varied_unit)

    def write(self, raw: Any, gesture: object = None) -> None:
        if self.study in self.design.studies:
            label = f"Set {self.keys[-1]} in the study {self.study}"
            with self.workspace.document.editing(label, gesture) as draft:
                self.write_into(draft.design, raw)

    def write_into(self, design: Design, raw: Any) -> None:
        table = with_value(table_of(design, self.study), self.keys, raw)
        if raw is not None and self.keys[0] in RIVALS:
            table.pop(RIVALS[self.keys[0]], None)
        design.studies[self.study] = table
