"""Loading and saving, whichever the kind of file."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from windwright.design.model import Design
from windwright.errors import FileError
from windwright.files.atomic import replacing
from windwright.files.embed import embed_with_results, seen_from
from windwright.files.examples import EXAMPLE_PREFIX, example_path
from windwright.files.toml import LARGEST_FILE, decode, design_from_text, design_to_text
from windwright.results.result import Result
from windwright.studies.result import StudyResult

PathLike = str | os.PathLike[str]
_Contents = tuple[Design, Result | None, dict[str, StudyResult]]
PROJECT_SUFFIXES = (".h5", ".hdf5")
_HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"


def load(path: PathLike) -> Design:
    """The design in a project file, a design file or ``example:NAME``.

    Wrong values do not stop it loading; ``check`` and ``simulate`` report them.
    """
    return _open(path, with_result=False)[0]


def load_result(path: PathLike) -> Result | None:
    """The result that was saved in a project file, if there is one."""
    return _open(path, with_result=True)[1]


def load_studies(path: PathLike) -> dict[str, StudyResult]:
    """The results of studies that were saved in a project file, by their names."""
    return _open(path, with_result=False, with_studies=True)[2]


def save(
    path: PathLike,
    design: Design,
    result: Result | None = None,
    *,
    studies: Iterable[StudyResult] = (),
) -> None:
    """Write a project file (.h5), or a design file (.toml), which holds no result.

    A project takes in the data files that the design names. If saving fails, an older file of
    that name is left as it was.
    """
    target, studies = Path(path), list(studies)
    if target.suffix.lower() in PROJECT_SUFFIXES:
        from windwright.files.project import write_project

        whole, studies = embed_with_results(design, studies)
        with replacing(target) as file:
            write_project(file, whole, result, studies)
    elif target.suffix.lower() != ".toml":
        raise FileError(f"cannot write '{target}': its name must end in .h5 or .toml")
    elif result is not None or studies:
        raise FileError(f"cannot write '{target}': only an .h5 file can hold a result")
    else:
        content = design_to_text(seen_from(target.parent, design)).encode()
        if len(content) > LARGEST_FILE:  # It could not be opened again.
            raise FileError(f"cannot write '{target}': its data needs a project file (.h5)")
        with replacing(target) as file:
            file.write(content)


def _open(name: PathLike, with_result: bool, with_studies: bool = False) -> _Contents:
    is_example = isinstance(name, str) and name.startswith(EXAMPLE_PREFIX)
    path = example_path(str(name).removeprefix(EXAMPLE_PREFIX)) if is_example else Path(name)
    try:
        design, result, studies = _read(path, with_result, with_studies)
    except (OSError, FileError) as error:
        raise FileError(f"cannot open '{path}': {getattr(error, 'strerror', 0) or error}") from None
    return replace(design, folder=path.absolute().parent), result, studies


def _read(path: Path, with_result: bool, with_studies: bool) -> _Contents:
    with path.open("rb") as file:
        head = file.read(len(_HDF5_SIGNATURE))
        if head == _HDF5_SIGNATURE:
            from windwright.files.project import read_project

            return read_project(path, with_result, with_studies)
        if path.suffix.lower() in PROJECT_SUFFIXES:
            short = _HDF5_SIGNATURE.startswith(head)
            raise FileError(
                "it is empty or cut short" if short else "it is not an HDF5 project file"
            )
        content = head + file.read(LARGEST_FILE)
    if len(content) > LARGEST_FILE:
        raise FileError(f"a design file may be at most {LARGEST_FILE // 2**20} MB")
    return design_from_text(decode(content)), None, {}
