"""Wiring, inserting, notes and my parts, through real mouse, key and drop events."""

from collections import Counter

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl

import windwright
from studio.hands import (
    CONTROL,
    LEFT,
    PLAIN,
    SHIFT,
    double_click,
    drop,
    enter,
    from_list,
    offered,
    on_wire,
    pick_from,
    right_click,
    spot,
    undo_one_step,
    wired,
)
from windwright import Design, Note, Wire
from windwright.design import layout
from windwright_studio import my_parts

Key = Qt.Key


@pytest.fixture
def user(user):
    user.command("Live")  # Drawing needs no runs.
    return user


@pytest.fixture
def cabin(user):
    design = Design(layout={"panels": (-250, 0), "house": (250, 0)})
    design.add("panels", "pv_array")
    design.add("house", "electric_load")
    design.connect("panels", "house", give_priority=1, take_priority=2)
    user.document.open(design)
    return user


def test_a_double_click_opens_a_search_that_adds_in_place(user):
    double_click(user, spot(user, -100, 40))
    user.qtbot.keyClicks(user.canvas.prompts.open.search, "no such thing")
    user.press(Key.Key_Return)
    user.press(Key.Key_Escape)
    assert (user.canvas.prompts.open, user.canvas.hasFocus()) == (None, True)
    double_click(user, spot(user, -100, 40))
    enter(user, "pump")
    assert user.design.layout == {"pump": (-100, 40)}
    undo_one_step(user, "Add pump", Design())
    user.press(Key.Key_K, CONTROL)
    user.qtbot.keyClicks(user.canvas.prompts.open.search, "wind")
    user.press(Key.Key_Down)
    user.press(Key.Key_Return)
    assert list(user.design.components) == ["windpump"]


def test_a_wire_snaps_to_the_port_that_fits_and_is_not_drawn_twice(user):
    user.drop("well", -250, 0)
    user.drop("pump", 100, 0)
    user.drag("well.out", user.at("pump.in") - QPoint(15, 0))  # Nearer to the port for power.
    assert user.design.wires == [Wire("well", "pump")]
    user.drag("pump.suction", "well")
    assert len(user.design.wires) == 1
    assert "well is already wired to pump" in user.message


def test_a_refusal_says_why_under_the_mouse_and_afterwards(cabin):
    cabin.drop("wind_turbine", 0, 110)
    before = cabin.design
    cabin.qtbot.mousePress(cabin.viewport, LEFT, PLAIN, cabin.at("panels.out"))
    cabin.qtbot.mouseMove(cabin.viewport, cabin.at("wind_turbine"))
    assert cabin.canvas.gesture.refusal.text == "wind_turbine has no input"
    cabin.qtbot.mouseRelease(cabin.viewport, LEFT, PLAIN, cabin.at("wind_turbine"))
    assert cabin.message == "Not wired: wind_turbine has no input"
    cabin.click("panels.out")
    assert (cabin.design, cabin.canvas.prompts.open) == (before, None)
    assert cabin.canvas.help_at(cabin.at("house.in")) == "house.in takes AC."


def test_a_wire_between_carriers_offers_the_converters_that_fit(user):
    user.drop("wind_turbine", -140, 0)
    user.drop("heat_load", 140, 0)
    before = user.design
    user.drag("wind_turbine.out", "heat_load")
    assert "gives AC but heat_load takes heat" in user.canvas.prompts.open.heading.text()
    assert offered(user)[:2] == ["Electric heater", "Heat pump"]
    assert "Inverter" not in offered(user)
    enter(user, "heat pump")
    assert wired(user) == [("wind_turbine", "heat_pump"), ("heat_pump", "heat_load")]
    xs = [user.design.layout[name][0] for name in ("wind_turbine", "heat_pump", "heat_load")]
    assert min(xs[1] - xs[0], xs[2] - xs[1]) > layout.NODE_WIDTH
    undo_one_step(user, "Wire wind_turbine to heat_load through heat_pump", before)


def test_or_to_change_the_carrier_of_an_end_that_has_no_other_wire(cabin):
    cabin.drop("rectifier", -250, 110)
    cabin.drop("battery", 100, 110)
    cabin.drag("rectifier.out", "house")
    assert offered(cabin) == ["Inverter"]
    cabin.press(Key.Key_Escape)
    cabin.drag("rectifier.out", "battery")
    enter(cabin, "plain")
    assert (cabin.design.get("battery.carrier"), wired(cabin)[-1]) == (
        "dc",
        ("rectifier", "battery"),
    )


def test_a_wire_dropped_on_empty_space_offers_what_fits(user):
    user.drop("bus", 0, 0)
    before = user.design
    user.drag("bus.out", spot(user, 170, 100))
    assert {"Electric load", "Rectifier"} <= set(offered(user))
    assert not {"Inverter", "Wind turbine", "Tank or pond"} & set(offered(user))
    enter(user, "batt")
    assert wired(user) == [("bus", "battery"), ("battery", "bus")]
    undo_one_step(user, "Add battery, wired to bus", before)
    user.drag("bus.in", spot(user, -170, 0))
    picker = user.canvas.prompts.open
    item = picker.list.item(offered(user).index("PV array"))
    at = picker.list.visualItemRect(item).center()
    user.qtbot.mouseClick(picker.list.viewport(), LEFT, PLAIN, at)
    assert wired(user) == [("pv_array", "bus")]
    assert (user.at("pv_array.out") - spot(user, -170, 0)).manhattanLength() <= layout.GRID


def test_a_converter_dropped_on_a_wire_goes_into_it(cabin):
    before, lit = cabin.design, []
    at, wire = on_wire(cabin, "panels", "house"), cabin.canvas.drawing.wires[0]
    drop(cabin, from_list(cabin, "Inverter"), at, midway=lambda: lit.append(wire.chosen))
    assert lit == [True]
    assert cabin.design.wires == [
        Wire("panels", "inverter", {"give_priority": 1}),
        Wire("inverter", "house", {"take_priority": 2}),
    ]
    assert cabin.design.get("panels.carrier") == "dc"
    assert cabin.message == "panels is now DC, to suit inverter."
    undo_one_step(cabin, "Insert inverter into panels → house", before)


def test_one_that_does_not_fit_is_added_loose_and_says_why(cabin):
    drop(cabin, from_list(cabin, "Gearbox"), on_wire(cabin, "panels", "house"))
    assert (wired(cabin), "gearbox" in cabin.design.components) == ([("panels", "house")], True)
    assert "panels gives AC but gearbox takes shaft power" in cabin.message


def test_a_loose_node_is_dragged_into_a_wire_or_one_is_picked_for_it(cabin):
    cabin.drop("line", 0, 110)
    before = cabin.design
    cabin.drag("line", on_wire(cabin, "panels", "house"))
    assert wired(cabin) == [("panels", "line"), ("line", "house")]
    undo_one_step(cabin, "Insert line into panels → house", before)
    double_click(cabin, on_wire(cabin, "panels", "house"))
    enter(cabin, "bus")
    assert wired(cabin) == [("panels", "bus"), ("bus", "house")]


def test_a_node_is_renamed_in_place_and_formulas_follow(cabin):
    cabin.click("house")
    cabin.type("demand", "= panels.rated_power / 4")
    double_click(cabin, "panels")
    enter(cabin, "house")
    assert "already a component" in cabin.message
    double_click(cabin, "panels")
    enter(cabin, "roof")
    assert cabin.design.get("house.demand") == "= roof.rated_power / 4"
    assert list(cabin.canvas.drawing.lines) == [("roof", "house")]
    line = cabin.canvas.drawing.lines["roof", "house"]
    cabin.press(Key.Key_F, CONTROL | SHIFT)
    assert line.isVisible()
    cabin.press(Key.Key_Escape)
    assert not line.isVisible()


def test_a_component_is_turned_off_and_on(cabin):
    before = cabin.design
    right_click(cabin.viewport, cabin.at("panels"))
    pick_from(cabin, cabin.canvas.context_menu, "Turn off")
    assert cabin.design.get("panels.enabled") is False
    assert cabin.canvas.drawing.nodes["panels"].opacity() < 1
    assert cabin.canvas.drawing.wires[0].opacity() < 1
    cabin.click("panels")
    cabin.press(Key.Key_Slash, CONTROL)
    assert (cabin.design, cabin.document.history.undoText()) == (before, "Turn on panels")


def test_a_note_is_written_moved_copied_edited_and_deleted(user):
    user.qtbot.mouseMove(user.viewport, spot(user, -300, -100))
    user.press(Key.Key_N, CONTROL | SHIFT)
    user.qtbot.keyClicks(user.canvas.prompts.open.field, "<b>Ask")
    user.press(Key.Key_Return, SHIFT)
    enter(user, "Ada")
    assert user.design.notes == [Note("<b>Ask\nAda", -300, -100)]
    user.drag(spot(user, -280, -90), spot(user, -80, -70))
    user.press(Key.Key_D, CONTROL)
    assert [(note.x, note.y) for note in user.design.notes] == [(-100, -80), (-100, 0)]
    double_click(user, spot(user, -80, 10))
    user.qtbot.keyClicks(user.canvas.prompts.open.field, "Done")
    user.click(spot(user, -80, -70))
    user.press(Key.Key_Delete)
    assert user.design.notes == [Note("Done", -100, 0)]
    assert user.document.history.count() == 5


def test_arrow_keys_nudge_in_one_step_and_a_drag_past_the_edge_scrolls(cabin):
    before = cabin.design
    cabin.click("house")
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Left):
        cabin.press(key)
    assert cabin.design.layout["house"] == (240, 20)
    undo_one_step(cabin, "Move house", before)
    outside, house = QPoint(cabin.canvas.width() + 30, 100), cabin.canvas.drawing.nodes["house"]
    cabin.qtbot.mousePress(cabin.viewport, LEFT, PLAIN, cabin.at("house"))
    cabin.qtbot.mouseMove(cabin.viewport, outside)
    reached = house.x()
    cabin.until(lambda: house.x() > reached + 40)
    cabin.qtbot.mouseRelease(cabin.viewport, LEFT, PLAIN, outside)
    assert cabin.design.layout["house"][0] > reached + 40


def test_tidy_is_one_step_and_lays_out_along_the_flow(cabin):
    cabin.drag("house", spot(cabin, -300, 100))
    before = cabin.design
    cabin.press(Key.Key_T, CONTROL)
    (left, high), (right, low) = cabin.design.layout.values()
    assert (right - left > layout.NODE_WIDTH, high) == (True, low)
    undo_one_step(cabin, "Tidy the layout", before)


def test_a_dropped_project_is_opened_and_stray_text_is_refused(cabin, tmp_path):
    data = QMimeData()
    data.setText("some words")
    assert not drop(cabin, data, QPoint(50, 50))
    windwright.save(file := tmp_path / "Other.TOML", Design(title="Another"))
    data.setUrls([QUrl.fromLocalFile(file)])
    assert drop(cabin, data, QPoint(50, 50))
    cabin.until(lambda: cabin.design.title == "Another")


def test_a_wired_part_is_kept_with_its_data_used_elsewhere_and_removed(cabin, tmp_path):
    file = tmp_path / "meter.csv"
    file.write_text("load (kW)\n" + "3\n" * 8760, encoding="utf-8")
    with cabin.document.editing("Import") as draft:
        draft.design.set("house.demand", {"file": str(file)})
    cabin.click("house")
    cabin.press(Key.Key_A, CONTROL)
    cabin.press(Key.Key_M, CONTROL)
    enter(cabin, "../AC/DC: cabin")
    file.unlink()

    cabin.document.open(Design())
    drop(cabin, from_list(cabin, "../AC/DC: cabin"), spot(cabin, 0, 0))
    assert wired(cabin) == [("panels", "house")]
    assert windwright.simulate(cabin.design)["house.demand"] == pytest.approx(3 * 8760)
    assert cabin.document.history.count() == 1

    entries = cabin.window.library.list
    item = next(item for item, entry in entries.entries.items() if entry.section == "My parts")
    entries.scrollToItem(item)
    right_click(entries.viewport(), entries.visualItemRect(item).center())
    pick_from(cabin, entries.menu, "Remove")
    assert "My parts" not in {entry.section for entry in entries.entries.values()}
    assert len(list((my_parts.folder() / "removed").iterdir())) == 1


def test_a_part_is_never_kept_over_another_and_a_damaged_one_is_reported(cabin):
    for _ in range(2):
        cabin.click("house")
        cabin.press(Key.Key_M, CONTROL)
        cabin.press(Key.Key_Return)
    assert [my_parts.title_of(file) for file in my_parts.files()] == ["house", "house 2"]
    my_parts.files()[1].write_bytes(b"damaged")
    before = cabin.design
    drop(cabin, from_list(cabin, "house 2"), spot(cabin, 0, 100))
    assert cabin.design is before
    assert "house 2.h5" in cabin.message
    cabin.press(Key.Key_M, CONTROL | SHIFT)
    enter(cabin, "2")
    assert [file.name for file in my_parts.files()] == ["house.h5"]


def test_each_command_has_a_tooltip_and_a_shortcut_of_its_own(user):
    commands = user.window.commands
    edit = [action for action in commands.menus["Edit"].actions() if not action.isSeparator()]
    assert {a for a in user.canvas.context_menu.actions() if not a.isSeparator()} <= set(edit)
    assert [a.text() for a in edit if a.shortcut().isEmpty() or "<qt>" not in a.toolTip()] == []
    keys = Counter(key.toString() for a in commands.actions.values() for key in a.shortcuts())
    assert [key for key, count in keys.items() if key and count > 1] == []


def test_the_welcome_page_makes_way_for_a_command_on_the_canvas(user):
    user.window.welcome.present()
    user.press(Key.Key_K, CONTROL)
    assert user.window.welcome.isHidden()
    enter(user, "photovoltaic")
    assert list(user.design.components) == ["pv_array"]


def test_a_design_full_of_mistakes_can_still_be_worked_on(cabin):
    with cabin.document.editing("Spoil") as draft:
        draft.design.add("odd", "no_such_kind")
        draft.design.layout |= {"odd": (0, 110), "gone": (0, 0)}
        for ends in (("house", "house"), ("panels", "gone"), ("odd", "house")):
            draft.design.connect(*ends, when="= 1 +")
    assert [wire.look.wrong for wire in cabin.canvas.drawing.wires.values()] == [False, True, True]
    cabin.drag("panels.out", "odd")
    assert "'no_such_kind' is not a kind" in cabin.message
    double_click(cabin, on_wire(cabin, "odd", "house"))
    assert cabin.message.startswith("Mend the wire first")
    cabin.press(Key.Key_T, CONTROL)
    cabin.press(Key.Key_A, CONTROL)
    cabin.press(Key.Key_D, CONTROL)
    assert len(cabin.canvas.drawing.nodes) == 6


def test_an_everyday_name_finds_its_component_before_a_group_that_starts_with_it(user):
    double_click(user, spot(user, 0, 0))
    enter(user, "solar")
    user.type(user.window.library.search, "solar")
    assert [part.kind for part in user.design.components.values()] == ["pv_array"] * 2
