"""What lies beside the programs, for people to see: notes, examples, licences and the icon."""

import plistlib
import shutil
from pathlib import Path

from building import HERE, ROOT, SYSTEM, TARGET, VERSION

LOGO = ROOT / "resources" / "icons" / "ui" / "windwright.svg"
NOTE = """\
Windwright {version} for {target}: wind power systems with storage.

Start {studio}. F1 opens the manual. In a terminal, try: windwright --help

Nothing needs installing, and no network is used. Keep this folder together; it may be anywhere,
also on a USB stick or read-only. The first run on a computer takes longer, as it compiles the
engine for that computer.

{menu}

examples/   The examples as text. The studio also has them under File > Examples.
licences/   Windwright is under the MIT licence. NOTICES.txt lists what else is in here.
"""
MENU = {
    "linux": "To put it into the menu of applications, run: sh add-to-menu.sh",
    "windows": "To put it into the Start menu, right-click the studio and choose Pin to Start.",
    "macos": "To keep it at hand, drag Windwright.app to the Dock.",
}
STUDIO = {"windows": "windwright-studio.exe", "macos": "Windwright.app"}
MAC_LAUNCHER = '#!/bin/sh\nexec "$(dirname "$0")/../../../windwright-studio" "$@"\n'


def program_icon(work: Path) -> str | None:
    """The logo in the form that Windows and macOS keep in a program."""
    if SYSTEM == "linux":
        return None
    return str(draw_icon(work / ("windwright.ico" if SYSTEM == "windows" else "windwright.icns")))


def draw_icon(path: Path) -> Path:
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(LOGO)).render(painter)
    if not image.save(str(path)):
        raise OSError(f"Qt cannot write {path}")
    return path


def furnish(folder: Path, licences: Path) -> None:
    studio = STUDIO.get(SYSTEM, "windwright-studio")
    note = NOTE.format(version=VERSION, target=TARGET, studio=studio, menu=MENU[SYSTEM])
    (folder / "README.txt").write_text(note, encoding="utf-8")
    shutil.copytree(licences, folder / "licences")
    shutil.copytree(ROOT / "projects", folder / "examples", ignore=shutil.ignore_patterns("__*"))
    if SYSTEM == "linux":
        for file in (LOGO, *(HERE / "desktop").iterdir()):
            shutil.copy(file, folder)
    elif SYSTEM == "macos":
        _add_mac_application(folder / "Windwright.app" / "Contents")


def _add_mac_application(contents: Path) -> None:
    """Finder would open the bare program in a terminal."""
    for name in ("MacOS", "Resources"):
        (contents / name).mkdir(parents=True)
    launcher = contents / "MacOS" / "Windwright"
    launcher.write_text(MAC_LAUNCHER, encoding="utf-8")
    launcher.chmod(0o755)
    draw_icon(contents / "Resources" / "windwright.icns")
    facts = {
        "CFBundleName": "Windwright",
        "CFBundleIdentifier": "org.windwright.studio",
        "CFBundleExecutable": launcher.name,
        "CFBundleIconFile": "windwright.icns",
        "CFBundlePackageType": "APPL",
        "CFBundleShortVersionString": VERSION,
        "NSHighResolutionCapable": True,
    }
    (contents / "Info.plist").write_bytes(plistlib.dumps(facts))
