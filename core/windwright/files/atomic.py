"""Writing a file so that it is always whole: the old one or the new one."""

import glob
import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from windwright.errors import FileError

_TAG_DIGITS = 8


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A new file, open to read and write, that takes the place of ``path`` once it is complete."""
    try:
        target = Path(os.path.realpath(path))  # Saving through a link keeps the link.
        if target.exists() and not target.is_file():
            raise FileError(f"cannot write '{path}': it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(f"cannot write '{path}': it is read-only")
        with _draft_of(target) as (draft, file):
            yield file
            file.flush()
            os.fsync(file.fileno())
            if sys.platform == "win32":  # It cannot move a file that is open.
                file.close()
            with suppress(OSError):  # There may be no older file, or no modes on this disk.
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise FileError(f"cannot write '{path}': {error.strerror or error}") from None


@contextmanager
def _draft_of(target: Path) -> Iterator[tuple[Path, IO[bytes]]]:
    """A hidden file beside the target. Those that killed saves have left are cleared first."""
    stem = f".{target.name[:50]}."
    for stale in target.parent.glob(f"{glob.escape(stem)}{'[0-9a-f]' * _TAG_DIGITS}.tmp"):
        with suppress(OSError):
            _remove_unless_in_use(stale)
    with ExitStack() as stack:
        while True:
            draft = target.with_name(f"{stem}{uuid.uuid4().hex[:_TAG_DIGITS]}.tmp")
            stack.callback(_discard, draft)
            file = stack.enter_context(draft.open("x+b"))
            with suppress(OSError):  # On a disk with no locks, nothing is cleared either.
                _lock(file, wait=True)
            if draft.exists():  # Another save may have cleared it before it was locked.
                break
        yield draft, file


def _remove_unless_in_use(draft: Path) -> None:
    if sys.platform == "win32":
        draft.unlink()  # It fails while a save has the file open.
    elif draft.is_file():
        with draft.open("r+b") as file:
            _lock(file, wait=False)
            draft.unlink()


def _lock(file: IO[bytes], wait: bool) -> None:
    """Mark a file as in use, until it is closed or its process dies."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))


def _discard(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()
