from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDockWidget

from windwright_studio import theme
from windwright_studio.window import MainWindow

LEFT, Area = Qt.MouseButton.LeftButton, Qt.DockWidgetArea


def on_top(user, widget):
    return user.window.childAt(widget.mapTo(user.window, widget.rect().center()))


def test_one_click_leads_from_the_welcome_page_to_the_canvas(user):
    user.command("Welcome page")
    assert on_top(user, user.viewport) is not user.viewport
    user.qtbot.mouseClick(user.window.welcome.new, LEFT)
    assert on_top(user, user.viewport) is user.viewport
    assert user.canvas.hasFocus()


def test_an_example_has_a_picture_of_its_canvas_and_opens(user):
    user.command("Welcome page")
    cards = user.window.welcome.gallery.cards
    user.until(lambda: all(card.picture for card in cards.values()))
    image = cards["island-village"].picture.toImage()
    colours = {image.pixel(x, y) for x in range(image.width()) for y in range(image.height())}
    assert QColor(theme.family_colour("Storage")).rgb() in colours
    user.qtbot.mouseClick(cards["island-village"], LEFT)
    assert "village" in user.design.components
    assert not user.window.welcome.isVisible()


def test_a_recent_file_opens_and_one_that_has_gone_is_told(user, tmp_path):
    for name in ("kept.h5", "gone.h5"):
        user.window.files.save_to(tmp_path / name)
    (tmp_path / "gone.h5").unlink()
    user.command("Welcome page")
    gone, kept = user.window.welcome.recent
    gone.click()
    assert "gone.h5" in user.message
    assert on_top(user, user.window.banner.text) is user.window.banner.text
    kept.click()
    assert user.document.path == tmp_path / "kept.h5"


def test_a_moved_pane_is_remembered_and_can_be_put_back(user):
    def side(window):
        return window.dockWidgetArea(window.findChild(QDockWidget, "Inspector"))

    dock = user.window.findChild(QDockWidget, "Inspector")
    user.window.addDockWidget(Area.LeftDockWidgetArea, dock)
    user.window.close()
    again = MainWindow()
    assert side(again) == Area.LeftDockWidgetArea
    again.commands.actions["Reset the panes"].trigger()
    assert side(again) == Area.RightDockWidgetArea
    again.close()
    again.deleteLater()


def test_the_results_can_be_enlarged_and_made_low_again(user):
    results = user.window.results
    low = results.height()
    results.corner.click()
    user.until(lambda: results.height() > 1.4 * low)
    results.corner.click()
    user.until(lambda: results.height() == low)


def test_every_command_has_a_tooltip_and_no_shortcut_is_used_twice(user):
    menus = user.window.commands.menus.values()
    entries = {action for menu in menus for action in menu.actions()}
    commands = [action for action in entries if action.text() and not action.menu()]
    assert [action.text() for action in commands if "<qt>" not in action.toolTip()] == []
    keys = [key.toString() for action in commands for key in action.shortcuts() if key.toString()]
    assert sorted(keys) == sorted(set(keys))
