"""Reports and exports from the window."""

import threading
from xml.etree import ElementTree

import pypdf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog

import windwright
from reports import PNG, Page, cabin, csv_rows, sheets
from windwright_studio.panels.plot import Figure
from windwright_studio.report import pictures, source


@pytest.fixture
def user(user):
    user.document.open(cabin(), "Cabin")
    user.wait()
    return user


def opened(user, command):
    user.command(command)
    (dialog,) = (each for each in user.window.findChildren(QDialog) if each.isVisible())
    return dialog


def saved(user, path, act):
    user.will_answer(path)
    act()
    user.until(lambda: "Saved" in user.message or "not saved" in user.message)
    return path


def test_settings_reach_the_preview_the_pdf_and_the_project(user, tmp_path):
    dialog = opened(user, "Report")
    user.until(lambda: dialog.preview.pages)
    assert len(dialog.preview.pages) > 1
    form, before = dialog.form, user.document.history.count()
    user.type(form.author, "A. Smith", enter=False)
    user.pick(form.paper, "Letter")
    (tmp_path / "logo.png").write_bytes(PNG)
    user.will_answer(tmp_path / "logo.png")
    form.choose_logo.click()
    (tmp_path / "logo.png").unlink()
    for box in reversed(form.sections.values()):
        box.click()  # The last that is left cannot be turned off.
    user.until(lambda: len(dialog.preview.pages) == 1)
    assert dialog.preview.pages[0].width == 8.5 * 96
    assert user.document.history.count() == before + 1
    assert user.simulation.current

    press = lambda: user.qtbot.keyClick(form.author, Qt.Key.Key_Return)  # noqa: E731
    (page,) = pypdf.PdfReader(saved(user, tmp_path / "r.pdf", press)).pages
    text = " ".join(page.extract_text().split())
    assert all(each in text for each in ("Cabin", "A. Smith", "58.3%"))
    assert len(page.images) == 1
    windwright.save(tmp_path / "p.h5", user.design)
    assert opened(user, "Report").form.author.text() == "A. Smith"
    assert windwright.load(tmp_path / "p.h5").report["sections"] == ["summary"]


def test_a_report_is_of_the_design_as_it_stands_even_if_it_has_not_been_run(user, tmp_path):
    user.simulation.set_live(False)
    dialog = opened(user, "Report")
    with user.document.editing("Change") as draft:
        draft.design.set("bank.capacity", 3)
    page = Page(saved(user, tmp_path / "r.html", dialog.savers["html"].click))
    assert "75.0%" in page.of("dd")


def test_a_design_with_a_mistake_says_why_there_is_no_report(user):
    with user.document.editing("Spoil") as draft:
        draft.design.set("bank.capacity", -1)
        draft.design.report = {"paper": "a9"}
    dialog = opened(user, "Report")
    user.until(lambda: "bank.capacity" in dialog.preview.message)
    assert not dialog.accepter.isEnabled()
    user.document.history.undo()
    user.until(lambda: dialog.preview.pages)
    assert dialog.accepter.isEnabled()


def test_a_file_that_is_no_picture_is_refused_as_a_logo(user, tmp_path):
    (tmp_path / "logo.png").write_text("not a picture")
    form = opened(user, "Report").form
    user.will_answer(tmp_path / "logo.png")
    form.choose_logo.click()
    assert "not a PNG" in form.complaint.text()
    assert not user.design.report


def test_the_window_stays_in_use_while_a_workbook_is_written(user, tmp_path, monkeypatch):
    go, write = threading.Event(), source.save_report
    monkeypatch.setattr(source, "save_report", lambda *a: go.wait(120) and write(*a))
    user.will_answer(tmp_path / "r.xlsx")
    user.command("Export to Excel")
    with user.document.editing("Change") as draft:
        draft.design.set("cabin.demand", 1)
    assert user.wait()["cabin.demand"] == 6
    go.set()
    user.until(lambda: "Saved" in user.message)
    _, heads, first, *_ = sheets(tmp_path / "r.xlsx")["Series"]
    assert first[heads.index("cabin.demand (kW)")] == 2


def test_a_failed_export_is_told(user, tmp_path):
    with user.document.editing("Spoil") as draft:
        draft.design.report = {"logo": "gone.png"}
    saved(user, tmp_path / "r.xlsx", lambda: user.command("Export to Excel"))
    assert "r.xlsx was not saved: cannot use the logo 'gone.png'" in user.message


@pytest.mark.parametrize(
    ("tab", "search", "column"),
    [("Series", "cabin unmet", [0, 0, 1, 2, 2, 0]), ("Tables", "cash", [1000, *[0] * 10])],
)
def test_any_series_or_table_as_csv(user, tmp_path, tab, search, column):
    dialog = opened(user, "Export series or a table")
    choices = dialog.lists[tab]
    user.until(choices.count)
    dialog.tabs.setCurrentWidget(choices)
    assert not dialog.accepter.isEnabled()
    user.type(dialog.search, search, enter=False)
    (item,) = (each for each in map(choices.item, range(choices.count())) if not each.isHidden())
    item.setSelected(True)
    rows = csv_rows(saved(user, tmp_path / "r.csv", dialog.accepter.click))
    assert [float(row[1]) for row in rows[1:]] == pytest.approx(column)


def words_in(path):
    return {each.text.strip() for each in ElementTree.parse(path).findall(".//{*}text")}


def test_the_diagram_as_png_and_svg(user, tmp_path):
    export = lambda: user.command("Export the diagram")  # noqa: E731
    assert {"wind", "bank", "cabin"} <= words_in(saved(user, tmp_path / "d.svg", export))
    image = QImage(str(saved(user, tmp_path / "d.png", export)))
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 2


def test_a_plot_as_png_and_svg(user, tmp_path):
    def shown():
        figures = user.window.findChildren(Figure)
        return [each for each in figures if each.isVisible() and each.legend.keys]

    user.until(shown)
    for name in ("p.png", "p.svg"):
        pictures.save_widget(shown()[0], tmp_path / name)
    assert QImage(str(tmp_path / "p.png")).size() == shown()[0].size() * 2
    assert {"wind", "Power (kW)"} <= words_in(tmp_path / "p.svg")
