"""From the command to the painted window. Target: twice a bare PySide6 and pyqtgraph window."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from harness import interleaved

# Each ends as soon as its main window has been painted, so nothing after that is timed.
UNTIL_PAINTED = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication, QGraphicsView, QMainWindow

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: os._exit(0))
        return False

def show(window):
    for widget in (window, window.findChild(QGraphicsView).viewport()):
        widget.installEventFilter(Watch(window))
    window.setVisible(True)

QMainWindow.show = show
"""
BARE = """
import pyqtgraph as pg
application, window = QApplication([]), QMainWindow()
window.setCentralWidget(pg.PlotWidget())
window.resize(1366, 768)
window.show()
application.exec()
"""
STUDIO = """
from windwright_studio.app import main
main([])
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # An installed program is compiled to bytecode, which the round that warms up does here.
        settings = {"XDG_CONFIG_HOME": folder, "PYTHONPYCACHEPREFIX": folder}
        environment = {**os.environ, **settings, "PYTHONDONTWRITEBYTECODE": ""}
        if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
            environment.setdefault("QT_QPA_PLATFORM", "offscreen")
        start = partial(
            subprocess.run, env=environment, check=True, capture_output=True, timeout=90
        )
        bare, ours = interleaved(
            {
                name: partial(start, [sys.executable, "-c", UNTIL_PAINTED + program])
                for name, program in (("a bare window", BARE), ("the studio", STUDIO))
            },
            rounds=7,
        ).values()
    print(f"  {ours / bare:.1f} times the bare window (target 2)")


if __name__ == "__main__":
    main()
