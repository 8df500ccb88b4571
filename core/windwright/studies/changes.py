"""The parameters that a study changes, named by paths such as ``battery.capacity``."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from windwright.design.carriers import unit_for
from windwright.design.formula import is_formula, spell
from windwright.design.kinds import find_kind
from windwright.design.model import Design
from windwright.design.resolve import Resolver
from windwright.design.schema import ANY, Numeric, Parameter, Range, Schema, WholeNumber
from windwright.design.units import quantity
from windwright.engine.resolution import SECTION_SCHEMAS
from windwright.errors import BadValueError, suggestion
from windwright.records.series import SERIES_UNIT, OptionalSeries, Series, form_of
from windwright.results.unit_systems import is_small_length
from windwright.studies.views import Cell, Column, cell_text

Changes = dict[str, Any]


def changed(design: Design, changes: Mapping[str, Any]) -> Design:
    copy = design.copy()
    for path, value in changes.items():
        copy.set(path, value)
    return copy


def schema_of(design: Design, owner: str) -> type[Schema]:
    design.values_of(owner)  # It refuses an unknown name, with a suggestion.
    return SECTION_SCHEMAS.get(owner) or find_kind(design.components[owner].kind)


def calculate(design: Design, formula: str, owner: str = "run") -> float:
    """The value of a formula of the design's parameters."""
    names = (*SECTION_SCHEMAS, *design.components)
    resolver = Resolver({name: (schema_of(design, name), design.values_of(name)) for name in names})
    return resolver.calculate(owner, formula)


@dataclass(frozen=True)
class Setting:
    """A parameter of a design, or of a table within one, such as ``village.demand.mean``."""

    path: str
    parameter: Parameter[Any] | None
    """None for an option of a file, which has no declaration."""
    unit: str
    listed: Sequence[Any] = field(default=(), compare=False)
    """The values that a study lists for it."""

    def among(self, listed: Sequence[Any]) -> "Setting":
        return replace(self, listed=listed)

    @property
    def allowed(self) -> Range:
        return self.parameter.allowed if isinstance(self.parameter, Numeric) else ANY

    @property
    def is_whole(self) -> bool:
        return isinstance(self.parameter, WholeNumber)

    @property
    def column(self) -> Column:
        """A bore or a stroke is in millimetres, which US units show as inches."""
        return Column(self.path, "mm" if is_small_length(self.parameter) else self.unit)

    def cell(self, value: Any) -> Cell:
        """A value of it as a table shows it: a number in its column's unit, if it can be."""
        plain = self._plain(value)
        if isinstance(plain, float | int) and is_small_length(self.parameter):
            return round(plain * 1000, 9)
        return plain

    def text(self, value: Any) -> str:
        return cell_text(self.cell(value), self.column.unit)

    def _plain(self, value: Any) -> Cell:
        if isinstance(value, str) and isinstance(self.parameter, Numeric):
            try:
                return quantity(value, self.unit)
            except BadValueError:
                return value
        plain = value is None or isinstance(value, str | float | int)
        return value if plain else self._table_name(value)

    def _table_name(self, table: Any) -> str:
        """A listed curve, profile or file goes by its data's name, or by its place in the list."""
        if table not in self.listed:
            return json.dumps(table, ensure_ascii=False)
        names, place = list(map(_data_name, self.listed)), self.listed.index(table)
        is_telling = names[place] and names.count(names[place]) == 1
        return names[place] if is_telling else f"no. {place + 1}"

    def number_in(self, design: Design) -> float | None:
        """Its value in a design, if that is a single number."""
        owner, *keys = self.path.split(".")
        written = design.get(self.path)
        try:
            if len(keys) == 1 and not isinstance(self._plain(written), float | int):
                return calculate(design, f"= {spell(owner)}.{keys[0]}")
            if is_formula(written):
                return calculate(design, written, owner)
        except BadValueError:
            return None
        value = self._plain(written)
        if value is None and self.parameter:
            value = self.parameter.default
        return float(value) if isinstance(value, float | int) and math.isfinite(value) else None


def _data_name(value: Any) -> str:
    keys = ("file", "record", "shape") if isinstance(value, Mapping) else ()
    return next((str(value[key]) for key in keys if key in value), "")


def setting_at(design: Design, path: str) -> Setting:
    """Raises BadValueError if the design has no such parameter."""
    design.get(path)
    owner, name, *inner = path.split(".")
    schema = schema_of(design, owner)
    parameter = _parameter(schema, name, path)
    unit = unit_for(parameter.unit, schema.carrier_for(design.values_of(owner)))
    if not inner:
        return Setting(path, parameter, unit)
    table = design.get(f"{owner}.{name}")
    if not isinstance(table, Mapping):
        raise BadValueError(f"'{path}' needs {owner}.{name} to be written as a table")
    if not isinstance(parameter, Series | OptionalSeries) or "file" in table or len(inner) > 1:
        return Setting(path, None, "")
    within = _parameter(form_of(table), inner[0], path)
    return Setting(path, within, unit if within.unit == SERIES_UNIT else within.unit)


def _parameter(schema: type[Schema], name: str, path: str) -> Parameter[Any]:
    if name not in schema.parameters:
        raise BadValueError(f"'{path}' is not a parameter{suggestion(name, schema.parameters)}")
    return schema.parameters[name]
