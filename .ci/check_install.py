"""Installs the committed project from a wheel and from a git URL, and runs both programs."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet"]
PROBE = """
import sys
from importlib.metadata import entry_points
from importlib.resources import files

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

import windwright

for part in ("", "_studio", "_resources", "_examples", "_manual"):
    package = f"windwright{part}"
    assert str(files(package)).startswith(sys.argv[1]), f"{package} is not the installed one"
assert (files("windwright_resources") / "icons" / "battery.svg").is_file()
assert (files("windwright_manual") / "images" / "studio.png").is_file()
for name in windwright.examples():
    assert not windwright.check(windwright.load(f"example:{name}"))

shown = []
serve = QApplication.exec


def look_and_leave():
    shown.extend(each for each in QApplication.topLevelWidgets() if each.isVisible())
    QApplication.closeAllWindows()


def serve_briefly(*_):
    QTimer.singleShot(1500, look_and_leave)
    return serve()


QApplication.exec = serve_briefly
sys.argv = ["windwright-studio"]
try:
    entry_points(group="gui_scripts")["windwright-studio"].load()()
except SystemExit as stop:
    assert not stop.code
assert any(isinstance(each, QMainWindow) for each in shown), "the studio showed no window"
"""


def check(source: str, folder: Path) -> None:
    # The libraries are borrowed from this environment; only the project is installed afresh.
    subprocess.run([*PIP, "install", "--no-deps", "--target", folder, source], check=True)
    home = {name: str(folder / "home") for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME")}
    environment = {**os.environ, **home, "PYTHONPATH": str(folder), "QT_QPA_PLATFORM": "offscreen"}
    options = {"cwd": folder.parent, "env": environment, "check": True, "timeout": 240}
    command = [folder / "bin" / "windwright", "run", "example:island-village"]
    assert b"Cost per kWh" in subprocess.run(command, stdout=subprocess.PIPE, **options).stdout
    subprocess.run([sys.executable, "-c", PROBE, folder], **options)
    print(f"Both programs work when installed from {source}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        os.environ["WINDWRIGHT_CACHE"] = str(scratch / "cache")
        url = f"git+{ROOT.as_uri()}"
        subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", scratch, url], check=True)
        check(str(next(scratch.glob("*.whl"))), scratch / "from-wheel")
        check(url, scratch / "from-git")


if __name__ == "__main__":
    main()
