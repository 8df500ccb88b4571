"""The example designs that come with Windwright."""

from importlib.resources import files
from pathlib import Path

from windwright.errors import FileError, suggestion

EXAMPLE_PREFIX = "example:"


def _folder() -> Path:
    return Path(str(files("windwright_examples")))


def examples() -> list[str]:
    """The names that ``load("example:NAME")`` takes."""
    return sorted(path.stem for path in _folder().glob("*.toml"))


def example_path(name: str) -> Path:
    if name not in examples():
        raise FileError(f"there is no example '{name}'{suggestion(name, examples())}")
    return _folder() / f"{name}.toml"
