"""What the commands that open a design share."""

import json
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from windwright.design.model import Design
from windwright.engine.kernel.loader import needs_compiling
from windwright.errors import BadValueError, Problem
from windwright.files.opening import PROJECT_SUFFIXES, load


def _project_path(
    context: click.Context, option: click.Parameter, path: Path | None
) -> Path | None:
    # Checked now, so that a long run is not lost to a slip in the name.
    if path and path.suffix.lower() not in PROJECT_SUFFIXES:
        raise click.BadParameter(f"'{path}' must end in .h5")
    if path and not path.absolute().parent.is_dir():
        raise click.BadParameter(f"there is no folder '{path.parent}'")
    return path


set_option = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME.PARAMETER=VALUE",
    help="Change a value first, such as battery.capacity=400. May be repeated.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")
save_option = click.option(
    "--save",
    "output",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_project_path,
    metavar="OUT.h5",
    help="Also save the design and its result as a project file.",
)


def open_design(file: str, settings: Iterable[str]) -> Design:
    design = load(file)
    for setting in settings:
        path, equals, text = setting.partition("=")
        if not equals:
            raise BadValueError(f"--set {setting}: write it as NAME.PARAMETER=VALUE")
        try:
            design.set(path.strip(), _value(text.strip()))
        except BadValueError as error:
            raise BadValueError(f"--set {setting}: {error}") from None
    return design


def _value(text: str) -> Any:
    """A TOML value; or else plain text, such as 18 mph or a formula. Nothing is the default."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text or None


def announce_compiling() -> None:
    if needs_compiling() and sys.stderr.isatty():
        click.echo("Preparing the engine; this takes some seconds, once.", err=True)


def show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        click.echo(f"\r{done / total:4.0%}" if done < total else "\r    \r", err=True, nl=False)


def show_warnings(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def show_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=2, allow_nan=False))
