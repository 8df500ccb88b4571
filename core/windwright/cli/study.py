"""``windwright study``."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from windwright.cli import options
from windwright.cli.saving import check_output, save_project
from windwright.cli.text import table
from windwright.studies.bench import StudyProgress
from windwright.studies.result import StudyResult
from windwright.studies.views import Table, cell_text
from windwright.study import run_study

INTERRUPTED = 130
MOST_LINES = 200


@click.command()
@click.argument("file")
@click.argument("name")
@options.set_option
@options.json_option
@options.save_option
@click.option("--workers", type=click.IntRange(min=1), help="The most cores to use. [default: all]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster.")
def study(
    file: str,
    name: str,
    settings: tuple[str, ...],
    as_json: bool,
    output: Path | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Run one of a design's studies. Ctrl+C stops it and keeps the finished rows."""
    design = options.open_design(file, settings)
    check_output(output, file, design)
    options.announce_compiling()
    with _interruption() as interrupted:
        result = run_study(
            design, name, workers=workers, scheduler=scheduler, progress=_show, cancel=interrupted
        )
    _status("")
    options.show_warnings(result.warnings)
    # Printed first, so that hours of work outlive a full disk.
    if as_json:
        options.show_json(result.summary)
    else:
        click.echo("\n\n".join(_sections(design.title or file, result)))
    if output:
        save_project(output, file, design, study=result)
    if result.cancelled:
        sys.exit(INTERRUPTED)


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """The first Ctrl+C asks the study to stop. A second one stops the program."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, usual)


def _show(progress: StudyProgress) -> None:
    _status(f"{progress.done:,} of {progress.total:,} runs, {progress.time_left}")


def _status(text: str) -> None:
    if sys.stderr.isatty():
        click.echo(f"\r{text:<60}\r", err=True, nl=False)


def _sections(title: str, result: StudyResult) -> Iterator[str]:
    yield f"{title}\nStudy '{result.name}': {result.summary['runs']:,} runs"
    if result.findings:
        yield "\n".join(result.findings)
    for each in result.tables:
        if each.cells:
            yield _text(each, result.currency)


def _text(shown: Table, currency: str) -> str:
    lines = [
        [cell_text(cell, unit, currency) for cell, unit in zip(line, shown.units(i), strict=True)]
        for i, line in enumerate(shown.cells[:MOST_LINES])
    ]
    text = f"{shown.title}\n{table([[column.label for column in shown.columns], *lines])}"
    more = len(shown.cells) - MOST_LINES
    return f"{text}\n... and {more:,} more; --json or --save gives all" if more > 0 else text
