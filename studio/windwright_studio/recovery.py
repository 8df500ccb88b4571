"""The copies on disk from which unsaved work comes back after a crash.

Each window has a folder of its own, which it keeps locked. A folder whose lock can be taken
belongs to a program that has died.
"""

import json
import shutil
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile

import windwright
from windwright import Design, DesignError, FileError
from windwright.files.atomic import replacing

ABOUT = "about.json"


class Origin(NamedTuple):
    """Where a design came from."""

    name: str = "Untitled"
    path: str = ""
    stamp: str = ""
    """How that file stood on disk, to tell whether someone has changed it since."""


class RecoveryCopy:
    def __init__(self, root: Path, name: str = "") -> None:
        self.folder = root / (name or uuid.uuid4().hex)
        self._lock = QLockFile(f"{self.folder}.lock")
        self._lock.setStaleLockTime(0)  # Only its owner's death frees a lock, and never its age.

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, design: Design, origin: Origin) -> None:
        """The lock comes before the folder, or another window could take that for abandoned."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            if not self.claim():
                raise FileError(f"cannot write in '{self.folder.parent}'")
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise FileError(f"cannot write '{self.folder}': {error.strerror}") from None
        with replacing(self.folder / ABOUT) as file:
            file.write(json.dumps(origin._asdict()).encode())
        try:
            windwright.save(self.folder / "design.h5", design)
            (self.folder / "design.toml").unlink(missing_ok=True)
        except DesignError:  # It names a file that cannot be read, which only text can hold.
            windwright.save(self.folder / "design.toml", design)
            (self.folder / "design.h5").unlink(missing_ok=True)

    def erase(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    @property
    def file(self) -> Path | None:
        return max(self.folder.glob("design.*"), key=lambda f: f.stat().st_mtime, default=None)

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp((self.file or self.folder).stat().st_mtime)

    @property
    def origin(self) -> Origin:
        """The design is still worth having if this has been damaged."""
        with suppress(OSError, ValueError, TypeError):
            return Origin(**json.loads((self.folder / ABOUT).read_bytes()))
        return Origin()


def abandoned(root: Path) -> Iterator[RecoveryCopy]:
    """Those that no living window has. Each comes claimed, so that only one window offers it."""
    for folder in root.glob("*/"):
        copy = RecoveryCopy(root, folder.name)
        if folder.is_dir() and copy.claim():
            if copy.file:
                yield copy
            else:
                copy.erase()
                copy.release()
