"""Uses each part of the product once, on the farm.toml here, for test_offline.py to watch."""

import sys
import time
from contextlib import suppress
from pathlib import Path

from PySide6.QtWidgets import QApplication

from windwright.cli import main
from windwright.studies import crews
from windwright_studio.app import prepare
from windwright_studio.manual import pages
from windwright_studio.manual.menu import open_manual
from windwright_studio.report.dialog import ReportDialog
from windwright_studio.window import MainWindow


def windwright(*arguments):
    assert not main(arguments, standalone_mode=False)


def pause():
    """QTest.qWait would hold Python's lock, and so starve the worker that it waits for."""
    QApplication.processEvents()
    time.sleep(0.02)


def sockets():
    """Those that this process holds, which shows Qt's as well as Python's. Linux lists them."""
    found = set()
    for descriptor in Path("/proc/self/fd").glob("*"):
        with suppress(OSError):
            found.add(str(descriptor.readlink()))
    return {name for name in found if name.startswith("socket:")}


inherited = sockets()
application = QApplication([])
prepare(application)
window = MainWindow()
window.show()
window.start("farm.toml")
while window.workspace.simulation.running:
    pause()
assert window.workspace.simulation.current.result
assert window.files.save_to(Path("farm.h5").absolute())
window.commands.actions["Report"].trigger()
report = window.findChild(ReportDialog)
while report.status.text().endswith("…"):
    pause()
assert "pages" in report.status.text()
report.reject()
for names in pages.chapters().values():
    for name in names:
        open_manual(window, name).grab()
assert sockets() == inherited
assert "PySide6.QtNetwork" not in sys.modules
window.close()

crews.WORTH_STARTING = 0  # So short a study would start no worker.
windwright("inspect", "mast.csv")
windwright("run", "farm.h5")
windwright("study", "farm.h5", "banks", "--workers", "2", "--save", "farm.h5")
for suffix in ("pdf", "html", "xlsx", "csv", "svg"):
    windwright("report", "farm.h5", "-o", f"farm.{suffix}")
