"""Workbooks and CSV files, the command, and what happens when writing fails."""

import errno
import os
import subprocess
import sys
import zipfile
from datetime import datetime

import openpyxl
import pytest
from click.testing import CliRunner

import windwright
from designs import design, load, source
from reports import AWKWARD, PNG, Page, awkward, cabin, csv_rows, sheets, table_in
from windwright.cli import main
from windwright.report.formats import series_sheet


def test_a_workbook_holds_no_formula(tmp_path):
    windwright.write_report(tmp_path / "r.xlsx", awkward())
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {*AWKWARD, awkward().title} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    with zipfile.ZipFile(tmp_path / "r.xlsx") as packed:
        assert not any(b"<f>" in packed.read(name) for name in packed.namelist())


@pytest.mark.parametrize("only", [None, "each load"])
def test_a_csv_file_holds_no_formula(tmp_path, only):
    windwright.write_report(tmp_path / "r.csv", awkward(), only=only)
    fields = [field for row in csv_rows(tmp_path / "r.csv") for field in row]
    assert not [field for field in fields if field.startswith(("=", "@", "+"))]
    for name in AWKWARD:
        assert any(field.removeprefix("'").startswith(name) for field in fields)


def test_a_table_as_csv_has_plain_numbers(tmp_path):
    windwright.write_report(tmp_path / "r.csv", cabin(), only="cash flow", sections=["summary"])
    heads, *rows = csv_rows(tmp_path / "r.csv")
    assert [float(row[heads.index("Total ($)")]) for row in rows] == [1000, *[50] * 10]


def test_shares_are_numbers_and_units_have_a_column(tmp_path):
    windwright.write_report(tmp_path / "r.xlsx", cabin())
    figures = table_in(sheets(tmp_path / "r.xlsx")["Summary"], "Key figures")
    found = {row[0]: row[1:3] for row in figures}
    assert found["Cost to build"] == (1000, "$")
    assert found["Energy demand met"] == (pytest.approx(7 / 12), None)


def test_a_workbook_has_all_the_rows_of_a_study_and_a_page_the_first(tmp_path):
    made = cabin()
    made.studies["s"] = {"kind": "sweep", "vary": {"wind.om_cost": list(range(50))}}
    studies = [windwright.run_study(made, "s", workers=1)]
    for name in ("r.xlsx", "r.html"):
        windwright.write_report(tmp_path / name, made, studies=studies)
    heads, *rows = table_in(sheets(tmp_path / "r.xlsx")["Studies"], "s: Designs")
    costs = [row[heads.index("Net present cost ($)")] for row in rows]
    assert costs == pytest.approx([1000 + 10 * upkeep for upkeep in range(50)])
    assert "The first 15 of 50 rows; the workbook has all." in Page(tmp_path / "r.html").of("p")


def test_series_too_long_for_a_sheet_become_means_with_a_note(tmp_path, monkeypatch):
    monkeypatch.setattr(series_sheet, "MOST_ROWS", 3)
    made = design(7, "wind > lamp", wind=source([1, 2, 3, 4, 5, 6, 7]), lamp=load(9))
    windwright.write_report(tmp_path / "r.xlsx", made, series=["lamp.served"])
    note, _, *rows = sheets(tmp_path / "r.xlsx")["Series"]
    assert "each row is a mean over 3 h" in note[0]
    assert rows == [(datetime(2025, 1, 1, hour), mean) for hour, mean in ((0, 2), (3, 5), (6, 7))]


def test_series_longer_than_a_block_keep_their_order(tmp_path):
    values = list(range(4100))
    made = design(4100, "wind > lamp", wind=source(values), lamp=load(5000))
    windwright.write_report(tmp_path / "r.xlsx", made, series=["wind.available"])
    assert [row[1] for row in sheets(tmp_path / "r.xlsx")["Series"][2:]] == values


def test_times_before_a_spreadsheets_calendar_are_text(tmp_path):
    made = cabin()
    made.set("run.start", "1850-06-01")
    windwright.write_report(tmp_path / "r.xlsx", made)
    assert sheets(tmp_path / "r.xlsx")["Series"][2][0] == "1850-06-01 00:00:00"


@pytest.mark.parametrize("ending", ["html", "xlsx", "csv", "svg"])
def test_a_full_disk_leaves_the_older_file_whole(tmp_path, monkeypatch, ending):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (older := tmp_path / f"r.{ending}").write_text("older")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(windwright.FileError, match="No space left"):
        windwright.write_report(older, cabin())
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [(older.name, "older")]


@pytest.fixture
def command(tmp_path, monkeypatch):
    """``windwright report`` of the cabin, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    made = cabin()
    made.report = {"author": "Saved author", "title": "Saved title"}
    made.studies["size"] = {"kind": "sweep", "vary": {"bank.capacity": [0, 3]}}
    windwright.save("p.h5", made, studies=[windwright.run_study(made, "size", workers=1)])
    return lambda *words: CliRunner().invoke(
        main, ["report", "p.h5", *words], catch_exceptions=False
    )


def test_options_replace_the_projects_settings_and_saved_studies_are_shown(command, tmp_path):
    (tmp_path / "logo.png").write_bytes(PNG)
    command("-o", "r.html", "--title", "Mine", "--sections", "studies,costs", "--logo", "logo.png")
    page = Page(tmp_path / "r.html")
    assert (page.of("h1"), page.of("h3")) == (["Mine"], ["Study: size"])
    assert page.of("p")[0].startswith("Saved author")
    assert "img" in page.tags
    assert "has changed" not in " ".join(page.of("p"))


def test_a_saved_study_of_another_design_says_so(command, tmp_path):
    command("-o", "r.html", "--set", "cabin.demand=1")
    assert "The design has changed since it was run" in " ".join(Page(tmp_path / "r.html").of("p"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-o r.docx", "must end in one of .pdf"),
        ("-o nowhere/r.html", "there is no folder 'nowhere'"),
        ("-o r.html --sections cost", "did you mean 'costs'"),
        ("-o r.html --logo missing.png", "missing.png"),
        ("-o r.html --logo p.h5", "not a PNG, JPEG or SVG"),
        ("-o r.html --only Cash", "only a .csv file holds one table"),
        ("-o r.csv --series bank.fil", "did you mean 'bank.fill'"),
        ("-o r.csv --only payroll", "Cash flow"),
        ("-o r.html --study sise", "did you mean 'size'"),
        ("-o r.html --set bank.capacity=-1", "bank.capacity"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(command, tmp_path, words, message):
    done = command(*words.split())
    assert done.exit_code == 2
    assert message in done.stderr
    assert [each.name for each in tmp_path.iterdir()] == ["p.h5"]


def test_the_result_of_another_design_is_refused(tmp_path):
    with pytest.raises(windwright.WindwrightError, match="another design"):
        windwright.write_report(tmp_path / "r.html", awkward(), windwright.simulate(cabin()))


def test_all_wrong_settings_are_named_at_once(tmp_path):
    with pytest.raises(windwright.WindwrightError, match=r"(?s)report\.paper.*mean 'author'"):
        windwright.write_report(tmp_path / "r.html", cabin(), paper="a3", auther="me")


def test_only_pdf_needs_qt_and_it_needs_no_display(command, tmp_path):
    script = (
        "import sys, windwright as w\n"
        "d = w.load('p.h5'); w.write_report('r.html', d); w.write_report('r.xlsx', d)\n"
        "assert 'PySide6' not in sys.modules\n"
        "from windwright.cli import main; main(['report', 'p.h5', '--output', 'r.pdf'])"
    )
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True, capture_output=True)
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")
