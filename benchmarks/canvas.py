"""Dragging and editing among 500 wired nodes. Target: about 16 ms a frame."""

import os
import tempfile
from collections.abc import Callable, Iterator
from itertools import cycle

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsScene, QGraphicsView

from harness import interleaved
from windwright import Design
from windwright.design import layout
from windwright.design.kinds import find_kind
from windwright_studio import edits
from windwright_studio.canvas.view import Canvas
from windwright_studio.document import Selection
from windwright_studio.workspace import Workspace

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SIZE, SYSTEMS, HELD = (1366, 768), 100, "bus_50"
KINDS = ("wind_turbine", "generator", "bus", "battery", "electric_load")
LINKS = ((0, 2), (1, 2), (2, 3), (3, 2), (2, 4))


def villages() -> Design:
    design = Design()
    for _ in range(SYSTEMS):
        names = [edits.put(design, find_kind(kind), (0, 0)) for kind in KINDS]
        for source, target in LINKS:
            design.connect(names[source], names[target])
    design.layout = layout.tidied(design)
    return design


def bare_view(canvas: Canvas) -> tuple[QGraphicsView, dict[str, QGraphicsItem]]:
    """A plain box for each node and a plain curve for each wire, which do not follow each other."""
    view = QGraphicsView()
    view.setScene(scene := QGraphicsScene(canvas.sceneRect(), view))
    view.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.resize(*SIZE)
    view.setTransform(canvas.transform())
    view.show()
    view.centerOn(canvas.middle())
    items: dict[str, QGraphicsItem] = {}
    for name, node in canvas.drawing.nodes.items():
        items[name] = scene.addRect(node.area(), QPen(), Qt.GlobalColor.white)
    for index, wire in canvas.drawing.wires.items():
        items[str(index)] = scene.addPath(wire.path, QPen(Qt.GlobalColor.darkYellow, 2))
    for item in items.values():
        item.setFlags(item.GraphicsItemFlag.ItemIsMovable | item.GraphicsItemFlag.ItemIsSelectable)
    return view, items


def painted(change: Callable[[], object]) -> Callable[[], None]:
    def frame() -> None:
        change()
        QApplication.processEvents()  # The scene gathers what is dirty,
        QApplication.processEvents()  # and then the view paints it.

    return frame


def drag(view: QGraphicsView, start: QPointF, name: str) -> None:
    at = view.mapFromScene(start)
    way: Iterator[int] = cycle([*range(5, 60, 5), *range(60, 5, -5)])
    QTest.mousePress(view.viewport(), LEFT, PLAIN, at)
    interleaved(
        {name: painted(lambda: QTest.mouseMove(view.viewport(), at + QPoint(next(way), 9)))}
    )
    QTest.keyClick(view, Qt.Key.Key_Escape)
    QTest.mouseRelease(view.viewport(), LEFT, PLAIN, at)


def drags(canvas: Canvas, workspace: Workspace) -> None:
    """Qt has one mouse, so here the contestants cannot take turns."""
    names, held = list(canvas.drawing.nodes), canvas.drawing.nodes[HELD].pos()
    for chosen in ([HELD], names[2::5], names):
        workspace.document.select(Selection.of(*chosen))
        drag(canvas, held, f"drag {len(chosen)}")
        bare, items = bare_view(canvas)
        for name in chosen:
            items[name].setSelected(True)
        drag(bare, held, f"drag {len(chosen)}, bare QGraphicsView")
        bare.close()


def edit(canvas: Canvas, workspace: Workspace) -> None:
    document, sizes = workspace.document, iter(range(100, 10_000))
    shifts, factors = cycle([100, -100]), cycle([1.1, 1 / 1.1])

    def resize() -> None:
        with document.editing("Resize") as draft:
            draft.design.set("battery.capacity", next(sizes))

    changes = {
        "move a node": lambda: edits.move(document, Selection.of(HELD), (0, 1)),
        "set a parameter": resize,
        "add a component": lambda: edits.add_component(document, find_kind("battery"), (-300, 0)),
        "undo that": document.history.undo,
        "pan": lambda: canvas.pan(QPointF(next(shifts), 0)),
        "zoom": lambda: canvas.zoom(next(factors)),
    }
    document.select(Selection())
    interleaved({name: painted(change) for name, change in changes.items()}, rounds=15)


def main() -> None:
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        workspace = Workspace(application)
        workspace.simulation.set_live(False)
        canvas = Canvas(workspace)
        canvas.resize(*SIZE)
        canvas.show()
        workspace.document.open(villages())
        print("All in view")
        drags(canvas, workspace)
        edit(canvas, workspace)
        print("At 30%, where most nodes with words are in view")
        canvas.zoom(0.3 / canvas.magnification)
        factors = cycle([1.1, 1 / 1.1])
        interleaved({"zoom": painted(lambda: canvas.zoom(next(factors)))}, rounds=15)
        print("At 100%")
        canvas.actual_size()
        canvas.centerOn(canvas.drawing.nodes[HELD])
        drags(canvas, workspace)
        workspace.closing.emit()


if __name__ == "__main__":
    main()
