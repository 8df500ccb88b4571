"""Any edits, undone, give the first design back, and the canvas matches the model throughout."""

from collections import Counter
from contextlib import suppress
from copy import deepcopy

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, QPointF, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import windwright
from studio.hands import LEFT, PLAIN
from windwright import Note
from windwright.design.groups import all_groups
from windwright.design.kinds import all_kinds
from windwright.errors import BadValueError
from windwright_studio import edits
from windwright_studio.canvas import clipboard, fitting, tidy
from windwright_studio.canvas.picture import Picture
from windwright_studio.canvas.view import Canvas
from windwright_studio.document import Selection
from windwright_studio.workspace import Workspace

STARTS = ("island-village", "dairy-farm", "kansas-flywheel")
PLACES = st.tuples(st.integers(-60, 60), st.integers(-30, 30)).map(lambda p: (p[0] * 10, p[1] * 10))


class Editor:
    """Each public method is a sort of edit, which draws its own particulars."""

    def __init__(self, canvas, draw):
        self._canvas, self._document, self._draw = canvas, canvas.drawing.document, draw

    def _one(self, things):
        if not (things := list(things)):
            raise BadValueError("there is nothing to choose from")
        return things[self._draw(st.integers(0, len(things) - 1))]

    def _name(self):
        return self._one(self._document.design.components)

    def _wire(self):
        return self._one(range(len(self._document.design.wires)))

    def _select(self):
        design = self._document.design
        pools = (design.components, range(len(design.wires)), range(len(design.notes)))
        picked = (frozenset(self._one(pool) for _ in range(2) if pool) for pool in pools)
        self._document.select(Selection(*picked))
        return self._document.selection

    def _port(self):
        node = self._canvas.drawing.nodes[self._name()]
        return node.port_position(self._one(node.ports))

    def _drag(self, start, end, escape=False):
        viewport, (start, end) = (
            self._canvas.viewport(),
            map(self._canvas.mapFromScene, (start, end)),
        )
        QTest.mousePress(viewport, LEFT, PLAIN, start)
        QTest.mouseMove(viewport, (start + end) / 2 + QPoint(0, 9))
        if escape:
            QTest.keyClick(self._canvas, Qt.Key.Key_Escape)
        QTest.mouseRelease(viewport, LEFT, PLAIN, end)
        if picker := self._canvas.prompts.open:
            picker.list.setCurrentRow(self._one(range(len(picker.shown))))
            QTest.keyClick(picker.search, Qt.Key.Key_Return)

    def add(self):
        edits.add_component(self._document, self._one(all_kinds().values()), self._draw(PLACES))

    def add_group(self):
        group = self._one(all_groups().values())
        edits.add_fragment(self._document, group, self._draw(PLACES), "Add a group")

    def drag_nodes(self):
        self._select()
        start = self._canvas.drawing.nodes[self._name()].pos()
        self._drag(start, QPointF(*self._draw(PLACES)), escape=self._draw(st.integers(0, 3)) == 3)

    def wire_to_a_node(self):
        self._drag(self._port(), self._canvas.drawing.nodes[self._name()].pos())

    def wire_to_anywhere(self):
        self._drag(self._port(), QPointF(*self._draw(PLACES)))

    def insert(self):
        kinds = [kind for kind in all_kinds().values() if fitting.is_in_line(kind)]
        kind = self._one(kinds)
        fitting.add_into(self._document, self._wire(), fitting.Fit(kind, dict(kind.starter), ()))

    def delete(self):
        edits.delete(self._document, self._select())

    def rename(self):
        edits.rename(
            self._document, self._name(), self._one(["a", "two words", "<é>", "bus", "x.y"])
        )

    def switch(self):
        edits.switch(self._document, self._select().components)

    def duplicate(self):
        self._select()
        clipboard.duplicate(self._document)

    def cut_and_paste(self):
        self._select()
        clipboard.cut(self._document)
        self._canvas.add(QApplication.clipboard().mimeData())

    def set_parameter(self):
        values = {"carrier": "dc", "capital_cost": f"= `{self._name()}`.lifetime", "lifetime": "?"}
        key = self._one(values)
        with self._document.editing("Set") as draft:
            draft.design.set(f"{self._name()}.{key}", values[key])

    def set_wire(self):
        index = self._wire()
        values = self._one([{"take_priority": 2}, {"when": f"= `{self._name()}`.fill > 0"}])
        with self._document.editing("Set") as draft:
            wire = draft.design.wires[index]
            draft.design.wires[index] = windwright.Wire(wire.source, wire.target, values)

    def add_note(self):
        edits.add_note(self._document, Note("A remark", *self._draw(PLACES)))

    def edit_note(self):
        index = self._one(range(len(self._document.design.notes)))
        edits.edit_note(self._document, index, self._one(["Another", ""]))

    def tidy(self):
        tidy.tidy(self._document)


SORTS = [name for name in vars(Editor) if not name.startswith("_")]


def assert_matches(drawing, document):
    design, selection = document.design, document.selection
    assert {name: (n.x(), n.y()) for name, n in drawing.nodes.items()} == design.layout
    assert drawing.nodes.keys() == design.components.keys()
    assert {name for name, node in drawing.nodes.items() if node.chosen} == selection.components
    assert {index for index, wire in drawing.wires.items() if wire.chosen} == selection.wires
    assert [Note(n.text, n.x(), n.y()) for _, n in sorted(drawing.notes.items())] == design.notes
    assert len(drawing.wires) == len(design.wires)
    for index, wire in enumerate(design.wires):
        item = drawing.wires[index]
        for share, name in enumerate(wire.components):
            end = item.mapToScene(item.path.pointAtPercent(share))
            assert drawing.nodes[name].area().adjusted(-9, -9, 9, 9).contains(end)
        assert item.look.take_priority == str(wire.values.get("take_priority", ""))
    # What has been patched through many edits is what would be drawn afresh.
    fresh = Picture(design).drawing
    assert {i: w.path for i, w in drawing.wires.items()} == {
        i: w.path for i, w in fresh.wires.items()
    }
    assert {r: x.path() for r, x in drawing.lines.items()} == {
        r: x.path() for r, x in fresh.lines.items()
    }
    for name, node in drawing.nodes.items():
        assert (node.ports, node.opacity()) == (
            fresh.nodes[name].ports,
            fresh.nodes[name].opacity(),
        )
    groups = (drawing.nodes, drawing.wires, drawing.notes, drawing.lines)
    held = Counter(type(item) for group in groups for item in group.values())
    assert sum(type(item) in held for item in drawing.items()) == held.total()


@pytest.fixture
def canvas(qtbot, tmp_path):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    workspace = Workspace()
    workspace.simulation.set_live(False)
    qtbot.addWidget(canvas := Canvas(workspace))
    canvas.resize(1200, 700)
    canvas.show()
    yield canvas
    workspace.closing.emit()
    QApplication.clipboard().clear()


@settings(max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    start=st.sampled_from(STARTS),
    sorts=st.lists(st.sampled_from(SORTS), min_size=4, max_size=10),
    data=st.data(),
)
def test_edits_undone_and_redone_retrace_the_same_designs(canvas, start, sorts, data):
    drawing, document = canvas.drawing, canvas.drawing.document
    document.open(windwright.load(f"example:{start}"))
    history, states = document.history, [deepcopy(document.design)]

    def record():
        assert history.undoText()
        states.append(deepcopy(document.design))

    history.indexChanged.connect(record)
    try:
        for sort in sorts:
            steps = history.count()
            with suppress(BadValueError):
                getattr(Editor(canvas, data.draw), sort)()
            assert history.count() - steps <= (2 if sort == "cut_and_paste" else 1)
            assert document.design == states[-1]
            assert_matches(drawing, document)
    finally:
        history.indexChanged.disconnect(record)
    for step, expected in ((history.undo, states[-2::-1]), (history.redo, states[1:])):
        for state in expected:
            step()
            assert document.design == state
            assert list(document.design.components) == list(state.components)
            assert_matches(drawing, document)
