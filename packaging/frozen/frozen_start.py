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
    if not Path("/etc/fonts/fonts.conf").exists():
        os.environ.setdefault("FONTCONFIG_FILE", str(Path(__file__).with_name("fonts.conf")))
