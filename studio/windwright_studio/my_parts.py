"""Components and wired groups that the user keeps for other projects: a design file for each."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from PySide6.QtCore import QObject, QSettings, Signal

import windwright
from windwright import Design
from windwright.design import fragments
from windwright.errors import BadValueError
from windwright_studio.canvas.readings import readings

LONGEST_TITLE = 60


class Events(QObject):
    changed = Signal()


@cache
def events() -> Events:
    return Events()


def folder() -> Path:
    """Beside the studio's settings."""
    where = (QSettings.Format.IniFormat, QSettings.Scope.UserScope)
    return Path(QSettings(*where, "windwright", "studio").fileName()).parent / "parts"


def files() -> list[Path]:
    return sorted(folder().glob("*.toml"), key=lambda file: file.name.casefold())


def title_of(file: Path) -> str:
    return unquote(file.stem)


def keep(design: Design, names: Iterable[str], title: str) -> str:
    """Never over another part. Gives a message for the user."""
    if not 0 < len(title) <= LONGEST_TITLE:
        raise BadValueError(f"a part's name has 1 to {LONGEST_TITLE} characters")
    part = fragments.extract(design, names)
    try:
        file = _free_file(folder(), re.sub(r'^\.|[\x00-\x1f%<>:"/\\|?*]', _escaped, title))
    except OSError as error:
        raise BadValueError(f"cannot write in '{folder()}': {error.strerror}") from None
    part.title = title_of(file)
    windwright.save(part, file)
    events().changed.emit()
    message = f"'{part.title}' is now in the list, under My parts."
    outside = {read for read, reader in readings(design) if reader in part.components}
    if missing := sorted(outside - part.components.keys()):
        message += f"\nIts formulas read {', '.join(missing)}, which it does not include."
    return message


def remove(file: Path) -> str:
    """It is put aside, since no undo reaches beyond the design. Gives a message for the user."""
    try:
        aside = file.replace(_free_file(folder() / "removed", file.stem))
    except OSError as error:
        raise BadValueError(f"cannot remove '{file}': {error.strerror}") from None
    finally:
        events().changed.emit()
    return f"'{title_of(file)}' was moved to {aside.parent}."


def _free_file(within: Path, stem: str) -> Path:
    within.mkdir(parents=True, exist_ok=True)
    file, count = within / f"{stem}.toml", 1
    while file.exists():
        count += 1
        file = within / f"{stem} {count}.toml"
    return file


def _escaped(character: re.Match[str]) -> str:
    return f"%{ord(character[0]):02X}"
