"""What the bundle and the wheelhouse are both built with. It uses the standard library alone."""

import platform
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
VERSION = PROJECT["project"]["version"]
SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
TARGET = f"{SYSTEM}-{platform.machine().lower()}"
BUNDLE_NAME = f"windwright-{VERSION}-{TARGET}"


def run(*command: str | Path) -> None:
    if subprocess.call([str(part) for part in command]):
        sys.exit(f"This failed, for the reason above: {' '.join(map(str, command))}")


def pip(python: str | Path, *arguments: str | Path) -> None:
    run(python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments)


def environment(folder: Path) -> Path:
    """The interpreter of a virtual environment there, which is made if it is missing."""
    python = folder / ("Scripts/python.exe" if SYSTEM == "windows" else "bin/python")
    if not python.exists():
        run(sys.executable, "-m", "venv", "--clear", folder)
    return python


def build_wheel(folder: Path) -> Path:
    """From a copy of the sources, since a stale ``build/`` puts deleted files back into a wheel."""
    with tempfile.TemporaryDirectory() as scratch:
        for name in PROJECT["tool"]["setuptools"]["package-dir"].values():
            shutil.copytree(
                ROOT / name, Path(scratch, name), ignore=shutil.ignore_patterns("__pycache__")
            )
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, scratch)
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, scratch)
    return folder / f"windwright-{VERSION}-py3-none-any.whl"


def megabytes(path: Path) -> float:
    files = [path] if path.is_file() else [each for each in path.rglob("*") if each.is_file()]
    return sum(file.lstat().st_size for file in files) / 1e6


def needed_by(library: str | Path) -> list[str]:
    """The libraries that a Linux program or library links to."""
    listing = subprocess.run(["objdump", "-p", library], capture_output=True, text=True).stdout
    return re.findall(r"NEEDED\s+(\S+)", listing)
