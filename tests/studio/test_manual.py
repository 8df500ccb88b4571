"""The manual in the studio: its pages, links, search, and F1."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication

from windwright.design import kinds
from windwright.design.kinds import all_kinds
from windwright.design.schema import Number
from windwright_studio import theme
from windwright_studio.document import Selection
from windwright_studio.manual import pages
from windwright_studio.manual.search import search
from windwright_studio.manual.viewer import Manual

NAMES = sorted(path.name for path in (Path(__file__).parents[2] / "docs").glob("*.md"))
LEFT = Qt.MouseButton.LeftButton


def manual_of(user):
    manual = user.window.findChild(Manual)
    assert manual.isVisible()
    user.until(manual.isActiveWindow)
    return manual


def press_f1(user):
    user.window.activateWindow()
    user.until(user.window.isActiveWindow)
    user.canvas.setFocus()
    user.press(Qt.Key.Key_F1)
    return manual_of(user)


def top_line(manual):
    return manual.reader.cursorForPosition(QPoint(40, 20)).block().text()


def click_link(user, reader, text):
    cursor = reader.document().find(text)
    cursor.setPosition(cursor.selectionStart() + 2)
    reader.setTextCursor(cursor)
    user.qtbot.mouseClick(reader.viewport(), LEFT, pos=reader.cursorRect(cursor).center())


@pytest.fixture
def own_pages(tmp_path, monkeypatch):
    """A folder that stands for the manual's."""
    (folder := tmp_path / "docs").mkdir()
    monkeypatch.setattr(pages, "FOLDER", folder)
    pages.page.cache_clear()
    yield folder
    pages.page.cache_clear()


def test_the_contents_have_every_page_once():
    listed = [name for names in pages.chapters().values() for name in names]
    assert sorted(name for name in listed if not name.startswith(pages.KINDS)) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_every_link_and_picture_leads_somewhere(name):
    for address in re.findall(r'(?:href|src)="([^"]*)"', pages.page(name).html):
        if not pages.is_web(address):
            target, _, anchor = address.partition("#")
            assert pages.file_of(target), address
            assert not anchor or f'name="{anchor}"' in pages.page(target).html, address


def test_every_kind_has_its_section():
    titles = {section.address: section.title for section in pages.page("components.md").sections}
    own = [name for name, kind in all_kinds().items() if kind.__module__.startswith("windwright.")]
    assert [titles[pages.kind_address(name)] for name in own] == own


def test_every_help_command_opens_a_page(user):
    for command in ("Manual", "Using the canvas", "Component reference", "Licences"):
        user.command(command)
        reader = manual_of(user).reader
        assert reader.page.name in NAMES
        assert reader.address in [section.address for section in reader.page.sections]


def test_f1_follows_the_selection(village):
    assert top_line(press_f1(village)) == "The studio"
    for owner, heading in (("battery", "battery"), ("turbine", "wind_turbine"), (0, "Wires")):
        village.document.select(Selection.of(owner))
        manual = press_f1(village)
        assert top_line(manual) == manual.contents.currentItem().text(0) == heading
    village.document.select(Selection.of("battery", "turbine"))
    assert top_line(press_f1(village)) == "Component reference"


def test_a_kind_from_another_package_gets_a_page(user, monkeypatch):
    monkeypatch.setattr(kinds, "_KINDS", dict(all_kinds()))

    class Kite(all_kinds()["source"]):
        """Flies in <b>circles</b>."""

        kind, label, family = "kite", "Power kite", "Sources"
        tether = Number("Its length | at most", unit="m", default=250)

    with user.document.editing("Add") as draft:
        draft.design.add("flier", "kite")
        draft.design.layout["flier"], draft.selection = (0, 0), Selection.of("flier")
    manual = press_f1(user)
    text = manual.reader.toPlainText()
    assert "Power kite. Flies in <b>circles</b>." in text
    assert re.search(r"tether\s+m\s+250\s+Its length \| at most", text)
    assert manual.contents.currentItem().parent().text(0) == "Added components"
    user.wait()


def test_a_link_leads_on_and_back_returns_to_the_place(user):
    user.command("Component reference")
    manual = manual_of(user)
    click_link(user, manual.reader, "flywheel")
    assert top_line(manual) == "flywheel"
    manual.back.trigger()
    click_link(user, manual.reader, "change with time")
    assert (manual.reader.page.title, top_line(manual)) == ("Files", "Series")
    assert not manual.forward.isEnabled()
    manual.reader.verticalScrollBar().setValue(77)
    manual.back.trigger()
    assert top_line(manual) == "Component reference"
    manual.forward.trigger()
    assert (manual.reader.page.title, manual.reader.verticalScrollBar().value()) == ("Files", 77)


def test_pictures_fit_the_page_and_the_theme_is_followed(user):
    user.command("Manual")
    manual = manual_of(user)
    reader, widths = manual.reader, []
    for width in (1100, 700):
        manual.resize(width, 600)
        QApplication.processEvents()
        kind = QTextDocument.ResourceType.ImageResource
        widths.append(reader.document().resource(kind, QUrl("images/studio.png")).width())
        assert reader.horizontalScrollBar().maximum() == 0
    assert widths[0] > widths[1] > 200
    user.command("Dark theme")
    assert theme.DARK.accent in reader.toHtml()


def test_search_as_you_type(user):
    user.command("Manual")
    manual = manual_of(user)
    user.press(Qt.Key.Key_F, Qt.KeyboardModifier.ControlModifier)
    user.qtbot.keyClicks(QApplication.focusWidget(), "Heat Pump")
    user.press(Qt.Key.Key_Return)
    assert top_line(manual) == "heat_pump"
    marked = {mark.cursor.selectedText().lower() for mark in manual.reader.extraSelections()}
    assert marked == {"heat", "pump"}
    user.type(manual.query, "xyzzy ([")
    assert manual.count.text() == "No section has all these words"
    user.press(Qt.Key.Key_Escape)
    assert manual.contents.isVisible()
    assert not manual.reader.extraSelections()


def test_search_wants_every_word_and_puts_headings_first(own_pages):
    (own_pages / "a.md").write_text(
        "# A\nThe price of a bank.\n## B\nA bank of ice.\n## Ice bank\n"
    )
    assert [hit.section.address for hit in search("bank ice")] == ["a.md#ice-bank", "a.md#b"]


def test_links_out_of_the_manual(user, own_pages):
    (own_pages.parent / "private.md").write_text("# Private")
    (own_pages / "studio.md").write_text(
        "# Start\n\n[website](https://example.invalid/a), [outside](../private.md) and "
        "[notice](../resources/turbines/NOTICE.txt)"
    )
    user.command("Manual")
    manual = manual_of(user)
    click_link(user, manual.reader, "website")
    assert QApplication.clipboard().text() == "https://example.invalid/a"
    click_link(user, manual.reader, "outside")
    assert manual.reader.page.title == "Start"
    click_link(user, manual.reader, "notice")
    assert "BSD 3-Clause License" in manual.reader.toPlainText()


def test_the_manual_closes_with_the_studio(user):
    user.command("Manual")
    manual = manual_of(user)
    user.window.close()
    assert not manual.isVisible()


def test_the_welcome_page_leads_to_the_tutorial_which_comes_first(user):
    user.command("Welcome page")
    user.qtbot.mouseClick(user.window.welcome.tutorial, LEFT)
    assert manual_of(user).reader.toPlainText().startswith("Tutorial")
    assert next(iter(pages.chapters().values()))[0] == "tutorial.md"
