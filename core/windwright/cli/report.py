"""``windwright report``."""

from pathlib import Path
from typing import Any

import click

from windwright.cli import options
from windwright.cli.saving import check_output
from windwright.design.model import Design
from windwright.files.opening import load, load_studies
from windwright.report.settings import PAPERS, SECTIONS, UNITS, Settings
from windwright.report.writing import check_target, write_report
from windwright.results.simulate import simulate
from windwright.studies.result import StudyResult
from windwright.studies.standing import still_holds, was_current
from windwright.study import run_study


@click.command()
@click.argument("file")
@click.option(
    "--output",
    "-o",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="OUT",
    help="A report (.pdf, .html, .xlsx), series or a table (.csv), or a picture (.png, .svg).",
)
@options.set_option
@click.option("--title", help="[default: the design's]")
@click.option("--author")
@click.option("--logo", type=click.Path(path_type=Path), help="A PNG, JPEG or SVG picture.")
@click.option("--notes", help="Your own words, for the first page.")
@click.option("--sections", metavar="A,B", help=f"Some of: {', '.join(SECTIONS)}. [default: all]")
@click.option("--units", type=click.Choice(list(UNITS), case_sensitive=False))
@click.option("--paper", type=click.Choice(list(PAPERS), case_sensitive=False))
@click.option(
    "--study",
    "names",
    multiple=True,
    metavar="NAME",
    help="Run this study and include it, besides those saved in FILE. May be repeated.",
)
@click.option("--baseline", metavar="FILE", help="Set the costs against those of this design.")
@click.option(
    "--series",
    multiple=True,
    metavar="PATH",
    help="For .csv and .xlsx: only this series, such as battery.fill or 'battery.*'. "
    "May be repeated.",
)
@click.option(
    "--only",
    metavar="TITLE",
    help="For .csv: this table, in place of the series. "
    "For .png and .svg: this figure, in place of the diagram.",
)
def report(
    file: str,
    output: Path,
    settings: tuple[str, ...],
    names: tuple[str, ...],
    baseline: str | None,
    series: tuple[str, ...],
    only: str | None,
    **chosen: Any,
) -> None:
    """Simulate a design and write its report. Options replace the settings that FILE holds."""
    check_target(output, only)
    design = options.open_design(file, settings)
    design.report = {**design.report, **_given(chosen)}
    check_output(output, file, design, baseline)
    Settings.of(design.report)
    options.announce_compiling()
    studies = _studies(file, design, names)
    against = None
    if baseline:
        shared = [each for each in settings if each.lstrip().startswith("economics.")]
        other = options.open_design(baseline, shared)
        against = other.title or baseline, simulate(other, keep=())
    result = simulate(
        design,
        keep=["*"] if series else None,
        progress=lambda run: options.show_progress(run.done, run.steps),
    )
    options.show_warnings(result.warnings)
    warnings = write_report(
        output, design, result, studies=studies, baseline=against, series=series or None, only=only
    )
    options.show_warnings(warnings)
    click.echo(f"Wrote {output}")


def _given(chosen: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in chosen.items() if value is not None}
    if "sections" in given:
        given["sections"] = given["sections"].replace(",", " ").split()
    if "logo" in given:  # It is named from here, and a design's is named from its own folder.
        given["logo"] = str(given["logo"].absolute()) if given["logo"].name else ""
    return given


def _studies(file: str, design: Design, names: tuple[str, ...]) -> list[StudyResult]:
    studies = load_studies(file)
    then = load(file) if studies else design
    for saved in studies.values():
        saved.summary["outdated"] = not (was_current(saved) and still_holds(saved, then, design))
    return list((studies | {name: run_study(design, name) for name in names}).values())
