"""What both programs of the bundle do first."""

import multiprocessing
import os
import sys
from pathlib import Path


def prepare() -> None:
    """In a study's worker process, this does the work and never returns."""
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "frozen_cache.MovableLocator"
    if sys.stdout is None:  # A program with no console, on Windows.
        sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    multiprocessing.freeze_support()
    if sys.platform == "linux":
        _prepare_linux()


def _prepare_linux() -> None:
    # This process has read its library path already. An editor that it opens must not get our
    # libraries, and a study's worker is told to set the path up afresh.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if usual := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = usual
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"
    if not Path("/etc/fonts/fonts.conf").exists():
        os.environ.setdefault("FONTCONFIG_FILE", str(Path(__file__).with_name("fonts.conf")))
