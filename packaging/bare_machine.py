"""A Linux machine with nothing on it: no network, Python, fonts, time zones or settings.

It is a folder used as the root, inside namespaces that end with this process.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from building import run

FROM_THE_SYSTEM = (
    *("libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "librt.so.1"),
    *("libz.so.1", "libEGL.so.1", "libGL.so.1", "libxcb.so.1"),
)
"""What the bundle leaves to the computer: what starts it, and what must suit its graphics."""
LANGUAGE = ("/usr/share/X11/xkb", "/usr/share/X11/locale", "/usr/lib/locale/C.utf8")
"""Keyboard layouts and the plainest locale."""
HOME = "/home/user"
PATIENCE = 600
"""Seconds."""


def in_namespaces(*command: str | Path) -> int:
    own = ("--map-root-user", "--net", "--mount", "--ipc", "--pid", "--fork", "--mount-proc")
    return subprocess.call(["unshare", *own, "--kill-child", *command])


def wait_for(what: str, found: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (answer := found()):
        if time.monotonic() > deadline:
            sys.exit(f"Gave up waiting for {what}.")
        time.sleep(0.05)
    return answer


def processor_seconds(process: int | str) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def workers_of(parent: int) -> dict[str, float]:
    """The worker processes that have loaded the compiled engine, and their processor time."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            is_child = f"\nPPid:\t{parent}\n" in (process / "status").read_text()
            if is_child and b"libllvmlite" in (process / "maps").read_bytes():
                found[process.name] = processor_seconds(process.name)
    return found


class BareMachine:
    def __init__(self, root: Path, bundle: Path) -> None:
        self.root, self.bundle, self.home = root, bundle, root / HOME[1:]
        self.place, self.variables = "", {"HOME": HOME, "PATH": "/nowhere", "LANG": "C.UTF-8"}
        for folder in (HOME, "/tmp", "/proc", "/dev/shm"):
            (root / folder[1:]).mkdir(parents=True)
        run("mount", "-t", "proc", "proc", root / "proc")
        for device in ("dev/null", "dev/urandom"):
            (root / device).touch()
            run("mount", "--bind", f"/{device}", root / device)
        for library in _system_libraries():
            (root / library[1:]).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(library, root / library[1:])
        for folder in filter(os.path.isdir, LANGUAGE):
            shutil.copytree(folder, root / folder[1:])

    def plug_in(self, place: str) -> None:
        """Puts the bundle there, read-only, and takes it away from where it was."""
        if self.place:
            run("umount", self.root / self.place[1:])
        self.place, folder = place, self.root / place[1:]
        folder.mkdir(parents=True)
        run("mount", "--bind", "-o", "ro", self.bundle, folder)
        if os.access(folder, os.W_OK):
            sys.exit("The bundle's folder could not be made read-only.")

    def start(self, program: str, *arguments: str, **options: Any) -> subprocess.Popen[str]:
        inside = (shutil.which("unshare"), f"--root={self.root}", f"--wd={HOME}")
        command = [*inside, f"{self.place}/{program}", *arguments]
        return subprocess.Popen(command, env=self.variables, encoding="utf-8", **options)

    def windwright(self, *arguments: str) -> str:
        process = self.start("windwright", *arguments, stdout=subprocess.PIPE)
        output = process.communicate(timeout=PATIENCE)[0]
        if process.returncode:
            sys.exit(f"This failed in the bundle: windwright {' '.join(arguments)}")
        return output


def _system_libraries() -> set[str]:
    ldconfig = shutil.which("ldconfig") or "/sbin/ldconfig"
    known = subprocess.check_output([ldconfig, "-p"], text=True)
    paths = [re.findall(rf"\t{re.escape(name)} .* => (.*)", known)[0] for name in FROM_THE_SYSTEM]
    theirs = subprocess.check_output(["ldd", *paths], text=True)
    return {*paths, *re.findall(r"(/\S+) \(0x", theirs)}


class Screen:
    """An X server that only this network namespace can reach, and a keyboard for it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "unix", "-noreset", "-fbdir", folder]
        self._server = subprocess.Popen(
            [*command, "-screen", "0", "1366x768x24"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.display = f":{int(self._server.stdout.readline())}"

    def xdotool(self, *arguments: str) -> str:
        variables = {**os.environ, "DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        command = ["xdotool", *arguments]
        return subprocess.run(command, env=variables, capture_output=True, text=True).stdout

    def windows(self, title: str) -> list[str]:
        return self.xdotool("search", "--onlyvisible", "--name", title).split()

    def photograph(self, name: str) -> None:
        shutil.copy(self.folder / "Xvfb_screen0", self.folder / f"{name}.xwd")
