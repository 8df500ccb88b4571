"""Where numba keeps the bundle's compiled kernel."""

from pathlib import Path

from numba.core import config
from numba.core.caching import UserProvidedCacheLocator


class MovableLocator(UserProvidedCacheLocator):
    """One cache for both programs, wherever their folder is.

    numba's own would compile again after each move, and each time the other program has run.
    The kernel's loader already names the cache folder after the kernel's sources.
    """

    def get_cache_path(self) -> str:
        return str(Path(config.CACHE_DIR, "bundle"))

    def get_source_stamp(self) -> str:
        return "bundle"
