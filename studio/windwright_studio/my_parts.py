"""Components and wired groups that the user keeps for other projects: a project file for each."""

import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from PySide6.QtCore import QObject, QSettings, Signal

import windwright
from windwright import Design
from windwright.design.readings import readings
from windwright.errors import BadValueError
from windwright_studio.workspace import Workspace

LONGEST_TITLE = 60


class Events(QObject):
    changed = Signal()
    removal_asked = Signal(object)
    """The file of a part, from a list that knows no workspace."""


@cache
def events() -> Events:
    return Events()


def folder() -> Path:
    """Beside the studio's settings."""
    where = (QSettings.Format.IniFormat, QSettings.Scope.UserScope)
    return Path(QSettings(*where, "windwright", "studio").fileName()).parent / "parts"


def files() -> list[Path]:
    return sorted(folder().glob("*.h5"), key=lambda file: file.stem.casefold())


def title_of(file: Path) -> str:
    return unquote(file.stem)


def keep(design: Design, part: Design, title: str) -> str:
    """Keep a part of a design with its data, never over another. Gives a message for the user."""
    if not 0 < len(title) <= LONGEST_TITLE:
        raise BadValueError(f"a part's name has 1 to {LONGEST_TITLE} characters")
    try:
        file = _free_file(folder(), re.sub(r'^\.|[\x00-\x1f%<>:"/\\|?*]', _escaped, title))
    except OSError as error:
        raise BadValueError(f"cannot write in '{folder()}': {error.strerror}") from None
    part.title = title_of(file)
    windwright.save(file, part)
    events().changed.emit()
    message = f"'{part.title}' is now in the list, under My parts."
    outside = {read for read, reader in readings(design) if reader in part.components}
    if missing := sorted(outside - part.components.keys()):
        message += f"\nIts formulas read {', '.join(missing)}, which it does not include."
    return message


def remove(workspace: Workspace, file: Path) -> None:
    """It is put aside, since no undo reaches beyond the design."""
    try:
        aside = file.replace(_free_file(folder() / "removed", file.stem))
        workspace.tell(f"'{title_of(file)}' was moved to {aside.parent}.")
    except OSError as error:
        workspace.tell(f"Cannot remove '{file}': {error.strerror}", failure=True)
    events().changed.emit()


def _free_file(within: Path, stem: str) -> Path:
    within.mkdir(parents=True, exist_ok=True)
    file, count = within / f"{stem}.h5", 1
    while file.exists():
        count += 1
        file = within / f"{stem} {count}.h5"
    return file


def _escaped(character: re.Match[str]) -> str:
    return f"%{ord(character[0]):02X}"
