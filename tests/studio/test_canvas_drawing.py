"""What the canvas shows: routes, flows, the time cursor, and its picture."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

import windwright
from studio.hands import spot
from windwright import Design
from windwright.design import layout
from windwright_studio import theme
from windwright_studio.canvas.picture import Picture
from windwright_studio.canvas.sketch import MOST_ROUTED


def crossings(drawing):
    """The wires that pass behind a node, with that node."""
    return {
        (str(drawing.design.wires[index]), name)
        for index, wire in drawing.wires.items()
        for point in (wire.path.pointAtPercent(step / 100) for step in range(101))
        for name, node in drawing.nodes.items()
        if node.area().adjusted(2, 2, -2, -2).contains(point + wire.pos())
    }


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("tidy", [False, True], ids=["as written", "tidied"])
@pytest.mark.parametrize("name", windwright.examples())
def test_in_no_example_does_a_node_cover_a_wire_or_another_node(name, tidy):
    design = windwright.load(f"example:{name}")
    if tidy:
        design.layout = layout.tidied(design)
    drawing = Picture(design).drawing
    assert crossings(drawing) == set()
    pairs = combinations(drawing.nodes.values(), 2)
    assert [(a.name, b.name) for a, b in pairs if a.area().intersects(b.area())] == []


@pytest.mark.parametrize("back", [False, True], ids=["one way", "both ways"])
def test_a_wire_goes_round_a_node_that_is_put_in_its_way(user, back):
    design = Design(layout={"bus": (-300, 0), "battery": (300, 0), "house": (0, 120)})
    for name, kind in (("bus", "bus"), ("battery", "battery"), ("house", "electric_load")):
        design.add(name, kind)
    design.connect("bus", "battery")
    if back:
        design.connect("battery", "bus")
    user.command("Live")
    user.document.open(design)
    straight = user.canvas.drawing.wires[0].path
    user.drag("house", spot(user, 0, 0))
    assert user.design.layout["house"] == (0, 0)
    assert crossings(user.canvas.drawing) == set()
    user.command("Undo")
    assert user.canvas.drawing.wires[0].path == straight


def test_a_bus_with_very_many_wires_is_dragged_and_they_follow(user):
    design = Design()
    design.add("bus", "bus")
    for count in range(MOST_ROUTED + 1):
        design.add(f"load_{count}", "electric_load")
        design.connect("bus", f"load_{count}")
    user.command("Live")
    user.document.open(layout.complete(design))
    drawing, items = user.canvas.drawing, len(user.canvas.drawing.items())
    user.drag("bus", user.at("bus") - QPoint(40, 0))
    outlet = drawing.nodes["bus"].pos() + QPointF(layout.NODE_WIDTH / 2, 0)
    assert user.document.history.undoText() == "Move bus"
    assert all(w.isVisible() and w.path.pointAtPercent(0) == outlet for w in drawing.wires.values())
    assert len(drawing.items()) == items


def spring():
    """A spring gives 3 m³/h and a herd drinks 1, so that the tank rises by 2 m³ an hour."""
    design = Design(run={"duration": "10 h"})
    design.add("spring", "source", carrier="water", supply=3)
    design.add("tank", "tank", capacity=100, initial_fill=0.2)
    design.add("herd", "water_demand", demand=1)
    design.add("spare", "dump_load", carrier="water")
    design.connect("spring", "tank", give_priority=1)
    design.connect("tank", "herd")
    design.connect("spring", "spare", give_priority=2)
    return layout.complete(design)


def test_wires_show_the_runs_flows_and_then_those_under_the_time_cursor(user):
    user.document.open(spring())
    user.settle()
    drawing, insight = user.canvas.drawing, user.window.workspace.insight
    wires = [drawing.wires[index] for index in range(3)]
    assert wires[0].look.width > wires[1].look.width > wires[2].look.width
    assert [wire.tags["give"].text for wire in wires[::2]] == ["1", "2"]
    middle = user.canvas.mapFromScene(wires[1].path.pointAtPercent(0.5))
    assert user.canvas.help_at(middle) == "tank → herd\nCarried 10 m³"

    insight.point(4)
    user.settle()
    assert [wire.look.flow for wire in wires] == ["3 m³/h", "1 m³/h", ""]
    assert wires[2].opacity() < wires[1].opacity()
    tank = drawing.nodes["tank"].face
    assert (tank.fill, tank.result) == (pytest.approx(0.28), "28.0% full")  # After four hours.

    user.command("US units")  # A US gallon is 3.785 L.
    assert [wire.tags["flow"].text for wire in wires[:2]] == ["13.2 gal/min", "4.4 gal/min"]
    insight.clear()
    assert (drawing.nodes["tank"].face.fill, wires[0].tags["flow"].isVisible()) == (None, False)


@pytest.mark.usefixtures("qapp")
def test_a_picture_needs_no_window_and_keeps_to_its_area_and_its_theme(monkeypatch):
    monkeypatch.setattr(theme.events(), "theme", theme.DARK)
    design = spring()
    picture = Picture(design, windwright.simulate(design))
    assert picture.drawing.nodes["herd"].face.result == "100% met"
    image = QImage(500, 200, QImage.Format.Format_RGB32)
    image.fill(QColor("#ff00ff"))
    with QPainter(image) as painter:
        picture.paint(painter, QRectF(100, 0, 400, 200))

    def colours(xs):
        return {image.pixelColor(x, y).name() for x in xs for y in range(200)}

    assert colours(range(0, 100, 3)) == {"#ff00ff"}
    inside = colours(range(100, 500, 3))
    assert {theme.LIGHT.surface, theme.carrier_colour("water")} <= inside
    assert theme.DARK.surface not in inside
