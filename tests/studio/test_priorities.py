import pytest

from studio.inspecting import LEFT, lines_of
from windwright_studio.inspector.priorities import Rival, moved, tied


def drag(user, order, start, end):
    view = order.list
    first, last = (view.visualItemRect(view.item(place)).center() for place in (start, end))
    user.qtbot.mousePress(view.viewport(), LEFT, pos=first)
    user.qtbot.mouseMove(view.viewport(), last)
    user.qtbot.mouseRelease(view.viewport(), LEFT, pos=last)


def list_titled(user, title):
    lists = user.window.inspector.page.priorities.lists.values()
    return next(each for each in lists if each.title.text() == title)


def test_a_store_is_dragged_ahead_of_the_others(user):
    user.window.files.open("example:five-stores")
    before, drawn = user.wait(), user.design
    user.click("battery")
    order = list_titled(user, "homes draws first from")
    assert order.isVisible()
    assert lines_of(order.list) == ["flywheel", "battery", "reservoir", "vessel", "rotor", "grid"]
    drag(user, order, 1, 0)
    assert lines_of(order.list)[:3] == ["battery", "flywheel", "reservoir"]
    after = user.wait()
    assert before.series["battery.discharged"][0] == 0 < before.series["flywheel.discharged"][0]
    assert after.series["battery.discharged"][0] == pytest.approx(80)
    user.command("Undo")
    assert user.design == drawn


def test_ties_never_and_the_default_order_can_all_be_written(village):
    def written():
        wires = (wire for wire in village.design.wires if wire.target == "bus")
        return {wire.source: wire.values.get("take_priority") for wire in wires}

    village.click("bus")
    village.window.inspector.page.to_priorities.click()
    order = list_titled(village, "bus draws first from")
    assert lines_of(order.list) == ["turbine", "battery", "diesel"]
    order.list.setCurrentRow(2)
    order.buttons["up"].click()
    assert written() == {"turbine": 1, "diesel": 2, "battery": None}
    order.buttons["tie"].click()
    assert written() == {"turbine": 1, "diesel": 1, "battery": None}
    order.buttons["never"].click()
    assert written() == {"turbine": 1, "diesel": 0, "battery": None}
    assert village.wait()["diesel.produced"] == 0
    order.buttons["auto"].click()
    assert written() == {"turbine": 1, "diesel": None, "battery": None}
    order.buttons["reset"].click()
    assert set(written().values()) == {None}


@pytest.mark.parametrize(
    ("ranks", "change", "places", "wanted"),
    [
        ([1, 2, 2, None], moved, (0, 1), [1, 1, 1, None]),
        ([1, 1, 2, 0], moved, (2, 0), [2, 2, 1, 0]),
        ([1, None, 0, 0], moved, (3, 1), [1, None, 0, 2]),
        ([1, 2, 0], moved, (0, 2), [0, 1, 0]),
        ([None, None, None], moved, (0, 1), [2, 1, None]),
        ([None, None, None], tied, (1,), [1, 1, None]),
        ([1, 1, 5], tied, (1,), [1, 2, 3]),
    ],
)
def test_a_change_keeps_the_other_ties_and_unset_wires(ranks, change, places, wanted):
    rivals = change([Rival(*each) for each in enumerate(ranks)], *places)
    assert [rival.rank for rival in sorted(rivals)] == wanted


def test_a_stores_backup_fill_follows_its_wiring(village):
    village.click("battery")
    assert "is 0% as it is wired" in village.field("backup_fill").remark.text()
    village.drag("diesel.out", "battery.in")
    village.wait()
    village.click("battery")
    assert "charge it up to 100%" in village.window.inspector.page.finding.text()
