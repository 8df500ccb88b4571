"""Writing a file so that it is always whole: the old one or the new one."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from windwright.errors import FileError


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A new file, open to read and write, that takes the place of ``path`` once it is complete."""
    target = path.resolve()  # Saving through a link keeps the link.
    temporary = target.with_name(f".{target.name[:80]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        if target.exists() and not target.is_file():
            raise FileError(f"cannot write '{path}': it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(f"cannot write '{path}': it is read-only")
        with temporary.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no older file, or no modes on this disk.
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise FileError(f"cannot write '{path}': {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()
