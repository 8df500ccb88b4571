"""The places in a design that imported data can go to, and how it is written there."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from windwright import Design, Record
from windwright.components.loads import ElectricLoad
from windwright.components.turbines import WindTurbine
from windwright.design import kinds, layout
from windwright.design.schema import Parameter
from windwright.records.clock import DAY, YEAR
from windwright.records.curve_file import PowerCurve
from windwright.records.readers import CurveReading, Reading
from windwright.records.readers.reading import Kind
from windwright.records.series import OptionalSeries, Series
from windwright.records.site import Site
from windwright.records.stored import WeatherSource
from windwright_studio.document import Selection
from windwright_studio.edits import Place
from windwright_studio.inspector.binding import Binding, schema_of
from windwright_studio.inspector.data_files import records_in_use
from windwright_studio.inspector.starters import fit_sun
from windwright_studio.inspector.superseding import supersede
from windwright_studio.workspace import Workspace

TAKES: dict[type[Parameter[Any]], Kind] = {
    WeatherSource: "weather",
    Series: "load",
    OptionalSeries: "load",
    PowerCurve: "curve",
}
"""The kind of file that each type of parameter takes."""
NEW_NODES: dict[type[kinds.Kind], str] = {ElectricLoad: "demand", WindTurbine: "power_curve"}


def kind_taken_by(parameter: Parameter[Any]) -> Kind | None:
    return next((kind for base, kind in TAKES.items() if isinstance(parameter, base)), None)


@dataclass(frozen=True)
class Target:
    binding: Binding
    new: type[kinds.Kind] | None = None
    """The kind of component to add for it, if it does not go to one that is there."""

    @property
    def kind(self) -> Kind:
        kind = kind_taken_by(self.binding.parameter)
        assert kind
        return kind

    @property
    def unit(self) -> str:
        return self.binding.unit

    @property
    def label(self) -> str:
        if self.new:
            return f"A new {self.new.label.lower()}"
        unit = self.unit.replace("$", self.binding.workspace.document.currency)
        name = f"{self.binding.owner}: {self.binding.parameter.label.lower()}"
        name += " in the study" * bool(self.binding.variant)
        return f"{name} ({unit})" if unit else name

    def take(self, reading: Reading | CurveReading, file_name: str, place: Place) -> None:
        """One undo step. A new component stands at ``place``, or as near as it can."""
        binding = self.binding
        with binding.edited.editing(f"Import {file_name}") as draft:
            design = draft.design
            if self.new:
                name = design.free_name(self.new.kind)
                design.add(name, self.new.kind, **self.new.starter)
                design.layout[name] = layout.free_place(place, design.layout.values())
                binding = replace(binding, owner=name)
            if isinstance(reading, CurveReading):
                supersede(design, str(binding.owner), binding.parameter, reading.points)
            else:
                _write_record(design, binding, file_name.rsplit(".", 1)[0], reading.record)
            fit_sun(binding.design, design)
            if binding.owner in design.components:
                draft.selection = Selection.of(binding.owner)
        if not binding.variant:
            binding.workspace.document.pointed_at.emit(binding.owner, binding.parameter.name)

    def consequences(self, reading: Reading | CurveReading | None) -> list[str]:
        """What else a user should know before the data is taken."""
        if self.kind != "weather" or not isinstance(reading, Reading):
            return []
        site, record = self.binding.design.site, reading.record
        kept = [
            name
            for name in ("latitude", "longitude", "elevation")
            if name in site and record.facts.get(name, site[name]) != site[name]
        ]
        sentences = {
            "The file replaces the {} written in the site.": _outdated(site, record),
            "The site keeps its own {}, where the file gives another.": kept,
        }
        notes = [
            text.format(", ".join(Site.parameters[name].label.lower() for name in names))
            for text, names in sentences.items()
            if names
        ]
        if "wind_speed" in record.columns and "wind_height" not in record.facts:
            written = site.get("anemometer_height", 10)
            height = written if isinstance(written, str) else f"{written} m"
            notes.insert(0, f"Unless you give its height, the wind counts as measured at {height}.")
        if len(record) * record.step < YEAR - DAY:
            notes.append("It covers less than a year, so results will miss the other seasons.")
        return notes


def targets_in(
    workspace: Workspace, wanted: Binding | None, node: str, dropped: bool
) -> list[Target]:
    """The likeliest of each kind comes first: the wanted one, the node's own, a new component.

    A file that was not dropped on the canvas is more likely for the design's only load or turbine.
    """
    design = workspace.document.design
    found = [Target(wanted)] if wanted and schema_of(design, wanted.owner) else []
    found += [Target(each) for each in _bindings(workspace, node) if _is_main(each.parameter)]
    for kind, name in NEW_NODES.items():
        alike = [owner for owner, part in design.components.items() if part.kind == kind.kind]
        if len(alike) == 1 and not dropped:
            found.append(Target(Binding(workspace, alike[0], kind.parameters[name])))
        found.append(Target(Binding(workspace, "", kind.parameters[name]), kind))
    owners = (*design.components, "site")
    found += [Target(each) for owner in owners for each in _bindings(workspace, owner)]
    return list(dict.fromkeys(found))


def _bindings(workspace: Workspace, owner: str) -> Iterator[Binding]:
    schema = schema_of(workspace.document.design, owner)
    for parameter in schema.parameters.values() if schema else ():
        if kind_taken_by(parameter):
            yield Binding(workspace, owner, parameter)


def _is_main(parameter: Parameter[Any]) -> bool:
    """A load dropped on a battery is hardly meant as a limit on its power."""
    return isinstance(parameter, PowerCurve) or (
        isinstance(parameter, Series) and not parameter.group
    )


def _write_record(design: Design, binding: Binding, name: str, record: Record) -> None:
    before = records_in_use(design)
    binding.write_into(design, None)
    if isinstance(binding.parameter, WeatherSource):
        for outdated in _outdated(design.site, record):
            design.set(f"site.{outdated}", None)
    # The old record goes first, so that a file which is imported again keeps its name.
    for unused in before - records_in_use(design):
        del design.records[unused]
    binding.write_into(design, {"record": design.add_record(name, record)})


def _outdated(site: Mapping[str, Any], record: Record) -> list[str]:
    """What is written in the site, and would hide the weather's own values."""
    height = ["anemometer_height"] if "wind_height" in record.facts else []
    return [name for name in (*record.columns, *height) if name in site]
