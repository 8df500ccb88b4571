import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from windwright import Design
from windwright.design import layout
from windwright.design.groups import all_groups
from windwright.design.kinds import all_kinds
from windwright_studio import icons, theme
from windwright_studio.canvas import drops

CONTROL = Qt.KeyboardModifier.ControlModifier


def wired(user):
    return [wire.components for wire in user.design.wires]


def test_only_stores_and_the_grid_are_wired_to_a_bus_both_ways(user):
    user.drop("bus", 0, 0)
    for kind, x, y in (("battery", -280, -110), ("grid", -280, 0), ("line", -280, 110)):
        user.drop(kind, x, y)
        user.drag(f"{kind}.out", "bus")
    both = [("battery", "bus"), ("bus", "battery"), ("grid", "bus"), ("bus", "grid")]
    assert wired(user) == [*both, ("line", "bus")]
    for _ in ("the line's wire", "the line", "both of the grid's wires"):
        user.command("Undo")
    assert wired(user) == both[:2]
    assert len(user.canvas.drawing.wires) == 2


def test_ports_that_fit_light_up_and_escape_cancels(village):
    before, lit = village.design, set()

    def look_and_cancel():
        lit.update(name for name, node in village.canvas.drawing.nodes.items() if node.lit)
        village.press(Qt.Key.Key_Escape)

    village.drag("turbine.out", "village", midway=look_and_cancel)
    village.drag("bus", "village", midway=lambda: village.press(Qt.Key.Key_Escape))
    assert lit == {"bus", "battery", "village"}
    assert village.design is before
    assert village.canvas.drawing.nodes["bus"].pos() == QPointF(*before.layout["bus"])


def test_a_box_selects_and_a_move_is_one_step_with_no_rerun(village):
    before, outcome = village.design, village.simulation.outcome
    village.drag(village.at("turbine") - QPoint(110, 45), village.at("diesel") + QPoint(20, 10))
    assert village.document.selection.components == {"turbine", "diesel"}
    village.canvas.resetTransform()
    village.drag("turbine", village.at("turbine") + QPoint(22, 38))
    for name in ("turbine", "diesel"):
        x, y = before.layout[name]
        assert village.design.layout[name] == (x + 20, y + 40)
    assert not village.simulation.running
    assert village.simulation.current is outcome
    village.command("Undo")
    assert village.design == before


def test_model_canvas_and_results_follow_delete_undo_and_redo(village):
    first = village.wait()
    village.click("diesel")
    village.press(Qt.Key.Key_Delete)
    assert "diesel" not in village.canvas.drawing.nodes
    assert village.wait()["system.unmet"] > 0
    village.press(Qt.Key.Key_Z, CONTROL)
    assert len(village.canvas.drawing.wires) == len(village.design.wires)
    assert village.wait().summary == first.summary
    village.command("Redo")
    assert "diesel" not in village.design.components


def test_copies_keep_their_inner_wires(village):
    village.click("turbine")
    village.click("bus", Qt.KeyboardModifier.ShiftModifier)
    village.press(Qt.Key.Key_C, CONTROL)
    village.press(Qt.Key.Key_V, CONTROL)
    assert village.document.selection.components == {"turbine_2", "bus_2"}
    village.press(Qt.Key.Key_D, CONTROL)
    assert wired(village)[-2:] == [("turbine_2", "bus_2"), ("turbine_3", "bus_3")]
    assert village.design.components["turbine_3"] == village.design.components["turbine"]


def test_zoom_holds_the_point_under_the_cursor_and_pan_carries_it(village):
    at, scale = village.at("turbine"), village.canvas.transform().m11()
    none = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase)
    wheel = QWheelEvent(QPointF(at), QPointF(at), QPoint(), QPoint(0, 240), *none, False)
    QApplication.sendEvent(village.viewport, wheel)
    assert village.canvas.transform().m11() > scale * 1.3
    assert (village.at("turbine") - at).manhattanLength() <= 3
    village.drag(at, at + QPoint(80, 40), Qt.MouseButton.MiddleButton)
    assert (village.at("turbine") - at - QPoint(80, 40)).manhattanLength() <= 3
    assert not village.document.modified


def test_search_and_enter_adds_components_that_do_not_overlap(user):
    for _ in range(2):
        user.type(user.window.library.search, "batt")
    one, other = user.canvas.drawing.nodes.values()
    assert [one.name, other.name] == ["battery", "battery_2"]
    assert abs(one.y() - other.y()) > layout.NODE_HEIGHT


def test_each_group_is_one_drop(user):
    user.command("Live")
    for key, group in all_groups().items():
        assert len(user.drop(key, 0, 0, drops.GROUP_TYPE)) == len(group.components)
        assert len(user.canvas.drawing.wires) == len(group.wires)
        user.command("Undo")
        assert not user.design.components


def test_a_design_with_no_layout_is_laid_out_along_its_flow():
    design = Design()
    for name, kind in (("house", "electric_load"), ("a", "source"), ("b", "source")):
        design.add(name, kind)
    design.connect("a", "house")
    design.connect("b", "house")
    places = layout.complete(design).layout
    assert places["a"][0] == places["b"][0] < places["house"][0]
    assert abs(places["a"][1] - places["b"][1]) > layout.NODE_HEIGHT


@pytest.mark.usefixtures("qapp")
def test_every_built_in_kind_has_its_own_icon():
    kinds = [kind for kind in all_kinds().values() if kind.__module__.startswith("windwright.")]
    assert [kind.kind for kind in kinds if icons.kind_file(kind).parent != theme.ICONS] == []
