"""Takes a data file into the design, for a series or for the weather."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from windwright import Record
from windwright.records.stored import File, WeatherSource
from windwright_studio import dialogs
from windwright_studio.inspector.binding import Binding

FILTER = "Data files (*.csv *.txt *.tsv *.epw *.tm2 *.xlsx *.xml);;All files (*)"


def choose_data_file(parent: QWidget, binding: Binding) -> None:
    """The data is embedded, so the project no longer needs the file."""
    workspace = binding.workspace
    title = f"Choose a file for {binding.path}"
    if not (path := dialogs.file_to_open(parent, workspace.settings, title, FILTER)):
        return
    unit = None if isinstance(binding.parameter, WeatherSource) else binding.unit
    with workspace.reporting(f"Cannot import {path.name}"), dialogs.waiting():
        record = File(file=str(path)).record_in(binding.design, unit)
        use_record(binding, path, record)
        workspace.tell("\n".join([f"Imported {path.name}.", *record.notes[:4]]))


def use_record(binding: Binding, path: Path, record: Record) -> None:
    with binding.workspace.document.editing(f"Import {path.name}") as draft:
        binding.write_into(draft.design, {"record": draft.design.add_record(path.stem, record)})


def is_weather(record: Record) -> bool:
    return "value" not in record.columns


def summary(record: Record) -> str:
    """Its length and step, and the mean of its main column."""
    name = "wind_speed" if "wind_speed" in record.columns else next(iter(record.columns))
    what = "" if name == "value" else f" {name.replace('_', ' ')}"
    step = f"{record.step / 3600:g} h" if record.step >= 3600 else f"{record.step / 60:g} min"
    mean = f"{record.columns[name].mean():.3g} {record.units[name]}".rstrip()
    return f"{len(record):,} steps of {step}; mean{what} {mean}"
