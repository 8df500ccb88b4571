import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLabel

from studio.inspecting import choose
from windwright.design.kinds import all_kinds
from windwright_studio.inspector.pasting import rows_from_text

LEFT = Qt.MouseButton.LeftButton


def test_every_kind_has_a_page_that_fits_and_changes_nothing(user):
    user.command("Live")
    inspector = user.window.inspector
    for kind in all_kinds():
        (name,) = user.drop(kind, 0, 0)
        for parameter in inspector.page.form.fields:
            inspector.page.form.unfold(parameter)
        assert inspector.page.minimumSizeHint().width() <= inspector.minimumWidth() - 10, name
        user.command("Undo")
        assert not user.design.components


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("-5", "at least 0"), ("12 mph", "wrong kind of unit"), ("= nonsense", "not a parameter")],
)
def test_a_mistake_is_shown_in_place_and_kept(village, text, complaint):
    village.click("battery")
    village.type("capacity", text)
    assert complaint in village.field("capacity").remark.text()
    assert village.wait() is None
    assert village.field("capacity").editor.entry.text() == text
    assert village.window.results.outdated.isVisible()
    village.command("Undo")
    assert village.wait()
    assert not village.field("capacity").remark.isVisible()


def test_a_drag_of_a_slider_is_one_undo_step(village):
    village.click("battery")
    village.lay_out()
    slider, seen = village.field("capacity").editor.slider, set()
    handle = QPoint(6 + (slider.width() - 12) * slider.value() // 100, slider.height() // 2)
    village.qtbot.mousePress(slider, LEFT, pos=handle)
    for shift in (20, 40, 60):
        village.qtbot.mouseMove(slider, handle + QPoint(shift, 0))
        seen.add(village.design.get("battery.capacity"))
    village.qtbot.mouseRelease(slider, LEFT, pos=handle + QPoint(60, 0))
    assert len(seen) == 3
    assert village.wait()["costs.by_component.battery.purchase"] == 350 * max(seen)
    village.command("Undo")
    assert not village.document.modified


def test_names_in_a_formula_are_completed(village):
    village.click("diesel")
    village.type("fuel_price", "= 2 - battery.fi", enter=False)
    popup = village.field("fuel_price").editor.entry.completion.popup()
    village.qtbot.keyClick(popup, Qt.Key.Key_Down)
    village.qtbot.keyClick(popup, Qt.Key.Key_Return)
    village.qtbot.keyClick(village.field("fuel_price").editor.entry, Qt.Key.Key_Return)
    assert village.design.get("diesel.fuel_price") == "= 2 - battery.fill"
    assert village.wait()


def test_renaming_refuses_a_taken_name_and_takes_markup_as_text(village):
    village.click("battery")
    village.press(Qt.Key.Key_F2)
    village.type(village.window.inspector.page.name, "diesel")
    assert "already a component" in village.message
    village.type(village.window.inspector.page.name, "<b>bank")
    assert village.wait()["<b>bank.discharged"] > 0
    assert "&lt;b&gt;bank" in village.canvas.drawing.nodes["<b>bank"].toolTip()
    formats = {label.textFormat() for label in village.window.findChildren(QLabel) if label.text()}
    assert formats == {Qt.TextFormat.PlainText}


def test_a_wire_has_its_settings(village):
    index = [wire.components for wire in village.design.wires].index(("diesel", "bus"))
    wire = village.canvas.drawing.wires[index]
    village.click(village.canvas.mapFromScene(wire.path.pointAtPercent(0.4)))
    village.type("take_priority", "0")
    assert village.wait()["diesel.produced"] == 0
    assert wire.look.take_priority == "0"
    village.type("take_priority", "")
    assert village.design.wires[index].values == {}


def test_a_curve_takes_a_paste_and_an_edit(village):
    village.click("turbine")
    editor = village.field("power_curve").editor
    QGuiApplication.clipboard().setText("Speed\tkW\n3\t0\n10\t52,5\n25\t50\n")
    editor.paster.click()
    editor.opener.click()
    editor.table.edit(editor.grid.index(3, 0))
    village.type(editor.table.indexWidget(editor.grid.index(3, 0)), "30")
    village.until(lambda: len(village.design.get("turbine.power_curve")) == 4)
    assert village.design.get("turbine.power_curve") == [[3, 0], [10, 52.5], [25, 50], [30, 50]]
    assert list(editor.preview.lines[0][0]) == [3, 10, 25, 30]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("3,0.5\n4,1.5", [[3, 0.5], [4, 1.5]]),
        ("3;0,5\n4;1,5", [[3, 0.5], [4, 1.5]]),
        ("0,5\n1,25", [[0.5], [1.25]]),
        ("1, 2, 3", [[1, 2, 3]]),
        ("3\t1,200", [[3, "1,200"]]),
    ],
)
def test_pasted_cells(text, rows):
    assert rows_from_text(text) == rows


def test_a_short_list_is_typed_on_one_line(user):
    user.drop("grid", 0, 0)
    editor = user.field("buy_price").editor
    choose(editor, "Time-of-use tariff")
    user.type(editor.form.fields["peak_hours"].editor.entry, "7, 10, 17 21")
    assert user.design.get("grid.buy_price.peak_hours") == [7, 10, 17, 21]
