"""A windpump and a tank for 200 cattle, from an empty canvas."""

import pytest

import windwright
from studio.hands import double_click, enter, offered, spot, wired


def draw_on(user, port, across, words):
    """Drag a wire out into empty space, and search for what goes there."""
    user.drag(port, user.at(port) + spot(user, across, 0) - spot(user, 0, 0))
    enter(user, words)


def test_a_rancher_draws_sizes_and_saves_a_water_supply(user, tmp_path):
    double_click(user, spot(user, -140, 0))
    enter(user, "windmill")
    user.drag("windpump.out", spot(user, 20, 0))
    assert "Tank or pond" in offered(user)[:4]
    enter(user, "tank")
    draw_on(user, "windpump.suction", -70, "borehole")
    draw_on(user, "tank.out", 70, "cattle")
    assert wired(user) == [("windpump", "tank"), ("well", "windpump"), ("tank", "water_demand")]
    nodes = user.canvas.drawing.nodes
    assert all(user.viewport.rect().contains(user.at(name)) for name in nodes)

    double_click(user, "water_demand")
    enter(user, "herd")
    user.type("people", "0")
    user.type("animals", "200")
    user.type("per_animal", "45")
    user.wait()
    assert "no wind" in nodes["windpump"].toolTip()

    user.command("Site")
    user.pick(user.field("weather").editor.box, "Greensboro")
    first = user.wait()
    assert first["herd.demand"] == pytest.approx(200 * 0.045 * 365)
    assert first["herd.reliability.quantity"] < 0.99

    user.click("herd")
    assert user.field("animals").editor.entry.text() == "200"
    user.click("windpump")
    user.type("rotor_diameter", "16 ft")
    user.type("piston_diameter", "4.25 in")
    user.click("tank")
    user.type("capacity", "200")
    second = user.wait()
    assert second["herd.reliability.quantity"] >= 0.99
    assert (nodes["windpump"].face.size, nodes["tank"].face.size) == ("4.88 m", "200 m³")
    assert nodes["herd"].face.result.endswith("% met")
    assert user.window.results.headlines.shown()["Cost per m³"].endswith("/m³")

    user.will_answer(tmp_path / "ranch")
    user.command("Save")
    assert windwright.load(tmp_path / "ranch.h5") == user.design
