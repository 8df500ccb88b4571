"""``windwright inspect``: show how a data file is read."""

import json
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

import click

from windwright.errors import FileError
from windwright.records import readers
from windwright.records.readers import QuestionError, ReadOptions

_LABELS = {
    "origin": ("File", ""), "kind": ("Read as", ""), "place": ("Place", ""), "name": ("Name", ""),
    "latitude": ("Latitude", "°"), "longitude": ("Longitude", "°"),
    "elevation": ("Elevation", "m"), "utc_offset": ("Standard time", "h from UTC"),
    "start": ("Start", ""), "days": ("Length", "days"), "step_seconds": ("Step", "s"),
    "rows": ("Rows", ""), "wind_height": ("Wind height", "m"),
    "mean_wind_speed": ("Mean wind speed", "m/s"), "max_wind_speed": ("Highest wind speed", "m/s"),
    "mean_temperature": ("Mean temperature", "°C"), "mean_pressure": ("Mean pressure", "Pa"),
    "ghi_kwh_m2": ("Global radiation", "kWh/m²"), "total_kwh": ("Energy", "kWh"),
    "mean_kw": ("Mean load", "kW"), "peak_kw": ("Peak load", "kW"),
    "diameter": ("Rotor diameter", "m"), "points": ("Points", ""),
    "max_kw": ("Highest power", "kW"), "kw_at_8_m_s": ("Power at 8 m/s", "kW"),
    "first_speed_with_power": ("Gives power from", "m/s"),
    "last_speed_with_power": ("Gives power up to", "m/s"),
}  # fmt: skip


_PREVIEW = "Long gaps were interpolated for this report only; a design has to set gaps."


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(fields(ReadOptions)):
        choices = option.metadata["choices"]
        kind = click.Choice(choices) if choices else str
        command = click.option(_flag(option.name), type=kind, help=option.metadata["help"])(command)
    return command


@click.command()
@click.argument("datafile", type=click.Path(path_type=Path))
@click.option(
    "--as",
    "kind",
    type=click.Choice(["weather", "load", "curve"]),
    help="What the file holds. Guessed if not given.",
)
@_with_read_options
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def inspect(datafile: Path, kind: str | None, as_json: bool, **given: str | None) -> None:
    """Show how a file of weather, load or a power curve is read, and how sound it is."""
    options = ReadOptions.from_table({key: v for key, v in given.items() if v is not None})
    try:
        kind = kind or readers.guess_kind(datafile, options)
        report = _curve(datafile, options) if kind == "curve" else _series(datafile, kind, options)
    except QuestionError as error:
        raise FileError(error.naming(_flag(error.option))) from None
    report = {"kind": kind, **report}
    click.echo(json.dumps(report, indent=2, allow_nan=False) if as_json else _as_text(report))


def _curve(path: Path, options: ReadOptions) -> dict[str, Any]:
    curve = readers.read_curve(path, options)
    return {
        **curve.summary,
        "names": curve.names,
        "curve": curve.points,
        "assumptions": curve.notes,
    }


def _series(path: Path, kind: str, options: ReadOptions) -> dict[str, Any]:
    read = readers.read_weather if kind == "weather" else readers.read_load
    questions = []
    try:
        reading = read(path, options)
    except QuestionError as error:
        if error.option != "gaps" or options.gaps:
            raise
        # The report is what a user needs in order to choose, and no figure in it rests on a fill.
        reading = read(path, replace(options, gaps="interpolate"))
        questions.append({"option": "gaps", "question": error.question, "choices": error.choices})
        click.echo(f"Warning: {error.naming(_flag('gaps'))} ", err=True)
    detected = replace(reading.detected, gaps=options.gaps)
    return {
        **reading.summary,
        "options": detected.to_table(),
        "columns": [
            {key: value for key, value in asdict(column).items() if key not in ("index", "rank")}
            for column in reading.columns
        ],
        "assumptions": [*reading.assumptions, *([_PREVIEW] if questions else [])],
        "warnings": reading.record.notes[len(reading.assumptions) :],
        "quality": [
            asdict(finding) | {"start": finding.start.isoformat(), "end": finding.end.isoformat()}
            for finding in reading.quality
        ],
        "questions": questions,
    }


def _as_text(report: dict[str, Any]) -> str:
    lines = [
        f"{label:<20}{_shown(report[key])} {unit}".rstrip()
        for key, (label, unit) in _LABELS.items()
        if report.get(key) is not None
    ]
    sections = {
        "Read with": [f"{_flag(key)} {_shown(v)}" for key, v in report.get("options", {}).items()],
        "Assumptions": report["assumptions"],
        "Quality": report.get("warnings", ()) or ["Nothing found."] * ("quality" in report),
    }
    for title, entries in sections.items():
        if entries:
            lines += ["", title, *(f"  {entry}" for entry in entries)]
    return "\n".join(lines)


def _shown(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.5g}"
    return str(value)
