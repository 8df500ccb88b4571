#!/usr/bin/env python3
"""Set Windwright up in a virtual environment beside this file, and start it.

    python run.py [FILE]          open the studio; with no display, run in the terminal
    python run.py test [ARGS]     run the tests; ARGS go to pytest

Only the first start needs a network. This file uses the standard library alone.
"""

from __future__ import annotations

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "windwright-installed"
OLDEST_PYTHON = (3, 11)
EXAMPLE = "example:island-village"

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}
# What Qt loads on Linux, and the package that has it for each of the installers above.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
}
FONT = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call([str(part) for part in command], stdout=output, stderr=output) == 0
    except OSError:
        return False


def suitable_python() -> str:
    if sys.version_info >= OLDEST_PYTHON:
        return sys.executable
    for minor in range(OLDEST_PYTHON[1], 20):
        found = shutil.which(f"python3.{minor}")
        if found and succeeds(found, "--version", quiet=True):
            return found
    sys.exit(f"Windwright needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")


def install(extra: str) -> None:
    """Make the environment and install the project, unless that is done and still current."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    done = STAMP.read_text().split() if STAMP.exists() else []
    if wanted in done and (not extra or extra in done) and PYTHON.exists():
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        say(f"Making a virtual environment in {VENV}")
        if not succeeds(suitable_python(), "-m", "venv", "--clear", VENV):
            sys.exit(
                "That failed. On Debian or Ubuntu, first run: sudo apt-get install python3-venv"
            )
    say("Installing Windwright and its libraries. This needs a network and a few minutes, once.")
    target = f"{ROOT}[{extra}]" if extra else str(ROOT)
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--editable", target):
        sys.exit("Installing failed; the reason is above. Check the network, and run this again.")
    STAMP.write_text(f"{wanted} {extra}")


def missing_libraries() -> dict[str, tuple[str, ...]]:
    missing: dict[str, tuple[str, ...]] = {}
    for library, packages in QT_LIBRARIES.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing[library] = packages
    folders = [Path("/usr/share/fonts"), Path("/usr/local/share/fonts")]
    if not any(next(folder.rglob("*.[ot]t[fc]"), None) for folder in folders):
        missing["a font"] = FONT
    return missing


def provide_libraries() -> None:
    """Install what Qt lacks on Linux if that needs no password, or else say how."""
    missing = missing_libraries() if sys.platform == "linux" else {}
    if not missing:
        return
    say(f"Qt needs system libraries that are missing: {', '.join(missing)}")
    for column, (program, words) in enumerate(INSTALLERS.items()):
        if shutil.which(program):
            command = [*words, *dict.fromkeys(packages[column] for packages in missing.values())]
            steps = [["apt-get", "update"], command] if program == "apt-get" else [command]
            prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
            allowed = not prefix or succeeds(*prefix, "true", quiet=True)
            # A stale list of packages may still serve, so only the last step has to succeed.
            if allowed and [succeeds(*prefix, *step) for step in steps][-1]:
                return
            by_hand = " && ".join(shlex.join(["sudo", *step]) for step in steps)
            sys.exit(f"Install them with this command, and then start again:\n\n    {by_hand}\n")
    say("If the window does not open, install them with your system's package manager.")


def has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        install("test")
        provide_libraries()
        options = arguments[1:] or ["-n", "auto", "--maxprocesses", "4", "-q"]
        return subprocess.call([str(PYTHON), "-m", "pytest", *options], cwd=ROOT)
    install("")
    if not has_display():
        file = arguments[0] if arguments else EXAMPLE
        say(f"There is no display for the studio, so here is {file} in the terminal.\n")
        return subprocess.call([str(PYTHON), "-m", "windwright", "run", file])
    provide_libraries()
    return subprocess.call([str(PYTHON), "-m", "windwright_studio", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
