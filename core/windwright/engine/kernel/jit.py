"""How the kernel's functions are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

F = TypeVar("F", bound=Callable[..., Any])

# The kernel allocates nothing, so it can do without numba's runtime, whose reference counts on
# every array would otherwise cost more than the dispatch itself.
OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False}


def called(function: F, **more: bool) -> F:
    """Compile a function that only the kernel calls."""
    compiled: F = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **OPTIONS, **more)(
        function
    )
    return compiled


def inlined(function: F) -> F:
    """Compile a function into its callers."""
    return called(function, forceinline=True)
