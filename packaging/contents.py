"""What goes into the bundle, and what stays out."""

import re
import subprocess
from importlib.metadata import Distribution, EntryPoint, distribution, distributions
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from building import HERE, SYSTEM, needed_by
from windwright.records.readers.samples import SAMPLES, _locate

Entry = tuple[str, str, str]
"""PyInstaller's: the place in the bundle, the source, and the type."""

PACKAGES = (
    "windwright",
    "windwright_studio",
    "windwright_resources",
    "windwright_examples",
    "windwright_manual",
)
FONTS = ("Sans", "Sans-Bold", "Sans-Oblique", "Sans-BoldOblique", "SansMono")
UNUSED_MODULES = [
    # GPL libraries stand behind these.
    *("readline", "_gdbm", "_dbm"),
    # Tools, and what our libraries would use if they were asked for things that we never ask.
    *("matplotlib", "PIL", "fontTools", "pygments", "tkinter", "curses", "sqlite3", "pydoc_data"),
    *(
        "setuptools",
        "pkg_resources",
        "pip",
        "distutils",
        "lib2to3",
        "pytest",
        "dask",
        "distributed",
    ),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter", "pandas.io.formats.style"),
    *("numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *(f"PySide6.Qt{name}" for name in ("Network", "PrintSupport", "Test", "UiTools", "DBus")),
]
UNUSED_FILES = re.compile(
    r"""
    PySide6/((Qt/)?translations/ | opengl32sw\.dll)
    | PySide6/(Qt/)?plugins/(
        egldeviceintegrations | generic | networkinformation | tls | xcbglintegrations
        | wayland-graphics-integration-client
    )/
    | .*/plugins/platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d)
    | .*/plugins/platformthemes/libqgtk3
    | .*/plugins/platforminputcontexts/(lib)?qtvirtualkeyboard  # It is GPL only.
    | .*/plugins/imageformats/(lib)?q(pdf|tga|tiff|wbmp|webp)
    | pyqtgraph/(examples|icons/peegee)/
    | .*\.(pyi|pxd|pyx|h|c|cpp|a|lib)$
    | .*/tests?/
    | .*\.dist-info/(RECORD|direct_url\.json|sboms/)
    """,
    re.VERBOSE,
)
WORTH_STRIPPING = re.compile(r"libpython|python3[.\d]*/lib-dynload/|llvmlite/|numba/")
"""Not all: strip damages libraries that were patched for a wheel, such as OpenBLAS."""


def _extensions() -> list[Distribution]:
    """Windwright, and each installed package that adds to it."""
    return [package for package in distributions() if _additions(package)]


def _additions(package: Distribution) -> list[EntryPoint]:
    return [entry for entry in package.entry_points if entry.group.startswith("windwright.")]


def _packages() -> set[str]:
    entries = (entry for package in _extensions() for entry in _additions(package))
    return {*PACKAGES, *(entry.module.partition(".")[0] for entry in entries)}


def hidden_imports() -> list[str]:
    """Panels, editors, kinds and report writers are imported by name, where nothing sees it."""
    packages = sorted(_packages() - {"windwright_manual"})  # Its other scripts only make it.
    modules = [module for package in packages for module in collect_submodules(package)]
    # PyInstaller takes tzdata only on Windows, but a small Linux may lack time zones too.
    return [*modules, "windwright_manual.make_reference", "frozen_cache", "tzdata"]


def data_files() -> list[tuple[str, str]]:
    fonts = Path(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf"))
    return [
        *(file for package in _packages() for file in collect_data_files(package)),
        *(file for package in _extensions() for file in copy_metadata(package.name)),
        *((str(_locate(sample)), "pvlib/data") for sample in SAMPLES),
        *((str(fonts / f"DejaVu{name}.ttf"), "windwright_resources/fonts") for name in FONTS),
        (str(fonts / "LICENSE_DEJAVU"), "windwright_resources/fonts"),
        (str(HERE / "frozen" / "fonts.conf"), "."),
    ]


def lean(entries: list[Entry]) -> list[Entry]:
    samples = {_locate(sample).name for sample in SAMPLES}
    kept = [
        (place, source, kind)
        for place, source, kind in entries
        if not UNUSED_FILES.match(Path(place).as_posix())
        if Path(place).parts[:2] != ("pvlib", "data") or Path(place).name in samples
    ]
    if SYSTEM != "linux":
        return kept
    # A USB stick cannot hold links, and on Linux each library finds the others without them.
    return _without_orphans([entry for entry in kept if entry[2] != "SYMLINK"])


def _without_orphans(entries: list[Entry]) -> list[Entry]:
    """Drops the libraries that only a dropped plugin needed, such as all of GTK."""
    libraries = {
        Path(entry[0]).name: entry
        for entry in entries
        if re.match(r"(PySide6/Qt/lib/)?lib(?!python)[^/]*$", entry[0])
    }
    kept = [entry for entry in entries if entry not in libraries.values()]
    for _, source, kind in kept:  # It grows as it goes.
        if kind != "DATA":
            kept += [libraries.pop(name) for name in needed_by(source) if name in libraries]
    return kept


def stripped(entries: list[Entry], work: Path) -> list[Entry]:
    """With copies that lack the debugging symbols."""
    return [_stripped(entry, work) for entry in entries] if SYSTEM == "linux" else entries


def _stripped(entry: Entry, work: Path) -> Entry:
    place, source, kind = entry
    if not WORTH_STRIPPING.match(place):
        return entry
    copy = work / "stripped" / place
    copy.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run(["strip", "--strip-unneeded", "-o", copy, source], check=True)
    return place, str(copy), kind
