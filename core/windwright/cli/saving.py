"""Writing a command's output so that nothing of the user's is lost to it."""

from collections.abc import Iterable
from pathlib import Path

import click

from windwright.design.model import Design
from windwright.errors import FileError, WindwrightError
from windwright.files.embed import embed
from windwright.files.opening import PROJECT_SUFFIXES, load, load_result, load_studies, save
from windwright.report.writing import check_not_read, is_same_file
from windwright.results.result import Result
from windwright.studies.result import StudyResult
from windwright.studies.standing import same_system, still_holds


def check_output(
    output: Path | None, file: str, design: Design, baseline: str | None = None
) -> None:
    """Refuse to write over a file that the command reads, but for a project saved onto itself."""
    if output is None or not output.exists():
        return
    onto_itself = _is_project(output) and _is_project(file) and is_same_file(output, Path(file))
    for whose, source in (("design's", file), ("baseline's", baseline)):
        if source and not onto_itself and is_same_file(output, Path(source)):
            raise FileError(f"cannot write '{output}': it is the {whose} own file")
    # As they are written too: a file that --set replaces for one run is still the design's.
    for each in (design, *map(load, filter(None, (file, baseline)))):
        check_not_read(output, each)


def save_project(
    output: Path,
    file: str,
    design: Design,
    result: Result | None = None,
    study: StudyResult | None = None,
) -> None:
    """Results that still hold are kept, from the project that was read or is replaced."""
    studies, whole = {study.name: study} if study else {}, embed(design)
    dropped: dict[str, str] = {}
    for source in _projects(file, output):
        try:
            then, saved = load(source), load_studies(source)
            if result is None and same_system(then, whole):
                result = load_result(source)
        except WindwrightError as error:
            click.echo(f"Warning: no earlier results are kept: {error}", err=True)
            continue
        for name, each in saved.items():
            if still_holds(each, then, whole):
                studies.setdefault(name, each)
            else:
                dropped[name] = str(source)
    save(output, design, result, studies=studies.values())
    for name in (name for name in dropped if name not in studies):
        click.echo(
            f"Warning: the results of the study '{name}' in {dropped[name]} are not kept in "
            f"{output}, as the design or the study has changed",
            err=True,
        )


def _projects(file: str, output: Path) -> Iterable[Path]:
    read = [Path(file)] if _is_project(file) else []
    is_another = output.exists() and not is_same_file(output, Path(file))
    return [*read, *[output] * is_another]


def _is_project(file: str | Path) -> bool:
    return Path(file).suffix.lower() in PROJECT_SUFFIXES
