"""Run under Xvfb: opens a project, has xdotool draw a turbine and a load in it, and saves it."""

import subprocess
import sys
import time

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from windwright_studio.app import prepare
from windwright_studio.window import MainWindow


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "the window did not respond"
        QApplication.processEvents()
        time.sleep(0.01)


def drag(start, end):
    words = ["mousemove", start.x(), start.y(), "sleep", 0.1, "mousedown", 1]
    for step in range(1, 9):
        point = start + (end - start) * (step / 8)
        words += ["sleep", 0.05, "mousemove", point.x(), point.y()]
    with subprocess.Popen(["xdotool", *map(str, [*words, "sleep", 0.2, "mouseup", 1])]) as mouse:
        wait_until(lambda: mouse.poll() is not None)


def draw(window):
    canvas, entries, document = window.canvas, window.library.list, window.workspace.document
    middle = canvas.mapToGlobal(canvas.rect().center())
    for kind, shift in (("wind_turbine", -200), ("electric_load", 200)):
        item = next(item for item, entry in entries.entries.items() if entry.key == kind)
        start = entries.viewport().mapToGlobal(entries.visualItemRect(item).center())
        drag(start, middle + QPoint(shift, 0))
        wait_until(lambda kind=kind: kind in document.design.components)
    turbine = canvas.drawing.nodes["wind_turbine"]
    outlet = canvas.mapFromScene(turbine.port_position(next(iter(turbine.ports))))
    drag(canvas.mapToGlobal(outlet), middle + QPoint(200, 0))
    wait_until(lambda: document.design.wires)
    window.commands.actions["Save"].trigger()
    window.workspace.file_work.wait()


def main():
    application = QApplication([])
    prepare(application)
    window = MainWindow()
    window.show()
    window.start(sys.argv[1])
    wait_until(
        lambda: window.windowHandle().isExposed() and not window.workspace.simulation.running
    )
    try:
        draw(window)
    finally:
        window.workspace.closing.emit()


if __name__ == "__main__":
    main()
