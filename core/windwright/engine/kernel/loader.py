"""Loads the kernel from its cache, or compiles it."""

import hashlib
import os
import pickle
import sys
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from windwright.engine.kernel.tables import OPCODES

_lock = threading.Lock()
_kernel: Callable[..., Any] | None = None


@cache
def cache_folder() -> Path:
    """numba misses edits to a function's callees, so the folder is named after all sources."""
    place = "" if getattr(sys, "frozen", False) else __file__  # A bundle on a stick may move.
    digest = hashlib.sha256(f"{sys.version}{OPCODES}{place}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("WINDWRIGHT_CACHE") or user_cache_path("windwright", appauthor=False)
    return Path(root, f"kernel-{digest.hexdigest()[:16]}")


def needs_compiling() -> bool:
    """Whether the next run must first compile the kernel, which takes some seconds."""
    return _kernel is None and not any(cache_folder().glob("*/*.nbc"))


def kernel_for(*arguments: Any) -> Callable[..., Any]:
    """The step loop. Its arguments have the same types for every design."""
    global _kernel
    with _lock:
        if _kernel is None:
            _kernel = _compile(arguments)
        return _kernel


def _compile(arguments: tuple[Any, ...]) -> Callable[..., Any]:
    import numba

    from windwright.engine.kernel.jit import OPTIONS
    from windwright.engine.kernel.steps import run_steps

    signature = tuple(map(numba.typeof, arguments))
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
    compiled: Callable[..., Any]
    try:
        compiled = numba.njit(cache=True, **OPTIONS)(run_steps).compile(signature)
    except (RuntimeError, OSError, EOFError, pickle.UnpicklingError):
        # There is no folder to write in, the disk is full or the cache is damaged.
        compiled = numba.njit(**OPTIONS)(run_steps).compile(signature)
    finally:
        numba.config.CACHE_DIR = usual
    return compiled
