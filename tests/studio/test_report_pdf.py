"""PDF reports, read back with pypdf."""

import re

import pypdf
import pytest
from PySide6.QtGui import QImage

import windwright
from reports import PNG, as_shown, awkward, cabin, example, main_totals
from windwright.report.assembling import assemble_report
from windwright.report.drawing.shapes import Placed, Text
from windwright.report.settings import SECTIONS, Settings
from windwright.report.subject import Subject
from windwright_studio.report.pages import pages_of
from windwright_studio.report.painting import measure

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def pdf_of(tmp_path):
    def write(made, *result, **options):
        windwright.write_report(tmp_path / "r.pdf", made, *result, **options)
        return pypdf.PdfReader(tmp_path / "r.pdf")

    return write


def test_letters_that_no_font_has_are_named(tmp_path):
    made = cabin()
    assert windwright.write_report(tmp_path / "r.pdf", made, sections=["summary"]) == []
    made.title = "Ферма \U0010fffd"  # The last character for private use, which no font has.
    (warning,) = windwright.write_report(tmp_path / "r.pdf", made, sections=["summary"])
    assert "has \U0010fffd, so they show as boxes; install a font" in warning.message


def texts(pdf, until=None):
    """Reading is slow, so it stops after a page that holds ``until``."""
    found = []
    for page in pdf.pages:
        found.append(" ".join(page.extract_text().split()))
        if until and until in found[-1]:
            break
    return found


@pytest.mark.parametrize("name", windwright.examples())
def test_every_example(pdf_of, tmp_path, name):
    design, result = example(name)
    pdf = pdf_of(design, result, paper="letter")  # The shorter page.
    pages, costs, (word, totals) = (
        texts(pdf, until="Windwright version"),
        result.costs,
        main_totals(result),
    )
    first, whole = pages[0], " ".join(pages)
    assert design.title in first
    assert "real years will differ" in first
    if totals["demand"]:
        assert as_shown(
            re.search(rf"of the (\S+) \S+ of {word.lower()}", first)[1], totals["demand"]
        )
    if costs["net_present"]:
        assert as_shown(re.search(r"It costs (.+?) to build", first)[1], costs["capital"])
        assert as_shown(re.search(r"Net present cost\D*([\d,.]+)", whole)[1], costs["net_present"])
        sums = re.findall(r"Cash flow.*", "\n".join(pages))
        assert any(f"{costs['net_present']:,.0f}" in each for each in sums)
    assert all(f"Page {n} of {len(pdf.pages)}" in text for n, text in enumerate(pages, 1))
    assert "continued" not in whole or len(result.components) > 30
    assert b"/Subtype /Image" not in (tmp_path / "r.pdf").read_bytes()
    windwright.write_report(tmp_path / "r.png", design, result)
    assert QImage(str(tmp_path / "r.png")).width() == 2040


def test_the_contents_point_at_the_right_pages(pdf_of):
    pages = texts(pdf_of(*example("island-village")), until="Windwright version")
    listed = re.findall(r"(\d) ([A-Z][a-z ]+?) ?(\d+)", pages[1].partition("The site")[0])
    assert len(listed) == len(SECTIONS) - 2  # There is no study, and the summary has no number.
    for number, title, page in listed[1:]:
        assert f"{number} {title}" in pages[int(page) - 1]


@pytest.mark.parametrize(("paper", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_paper(pdf_of, paper, points):
    box = pdf_of(cabin(), paper=paper, sections=["summary"]).pages[0].mediabox
    assert (box.width, box.height) == pytest.approx(points, abs=1)


def test_a_long_table_repeats_its_heads_and_loses_no_row(pdf_of):
    made = cabin()
    made.set("economics.lifetime", 130)
    pages = [text for text in texts(pdf_of(made, sections=["costs"])) if "Sum so far" in text]
    assert len(pages) >= 3
    assert all("Cash flow, continued" in text for text in pages[1:])
    assert all(f"{1000 + 50 * year:,}" in " ".join(pages) for year in range(131))


def test_long_words_and_wide_tables_stay_on_the_page():
    def lines(shapes, x=0.0, y=0.0, scale=1.0):
        for shape in shapes:
            if isinstance(shape, Placed):
                at = x + shape.x * scale, y + shape.y * scale
                yield from lines(shape.shapes, *at, scale * shape.scale)
            elif isinstance(shape, Text) and not shape.upright:
                width = measure(shape.text, shape.size, shape.bold) * scale
                shift = {"start": 0, "middle": width / 2, "end": width}[shape.anchor]
                yield x + shape.x * scale - shift, width, y + shape.y * scale, shape.text

    made = cabin()
    made.rename("bank", name := "W" * 80)
    keys = ("capacity", "min_fill", "initial_fill", "om_cost", "capital_cost", "self_discharge")
    made.studies["s"] = {"kind": "sweep", "vary": {f"{name}.{key}": [0.1] for key in keys}}
    studies = [windwright.run_study(made, "s", workers=1)]
    settings = Settings(title="Long " * 60, notes="x" * 3000 + "\n" + "word " * 2500)
    report = assemble_report(Subject(made, windwright.simulate(made), settings, studies))
    found = [(page, *each) for page in pages_of(report) for each in lines(page.shapes)]
    assert any("part 2 of" in text for *_, text in found)
    assert sum(text.split().count("word") for *_, text in found) == 2500
    for page, left, width, baseline, text in found:
        assert 45 < left <= left + width < page.width - 45, text
        assert 50 < baseline < page.height - 30, text


def test_names_stay_text(pdf_of):
    pdf = pdf_of(awkward())
    whole = " ".join(texts(pdf))
    assert all(each in whole for each in ("=1+1", "<b>x</b> & co", "+José <i>", "<script>"))
    assert pdf.metadata.title == awkward().title


def test_a_logo_is_shown_and_a_damaged_one_leaves_the_older_file(pdf_of, tmp_path):
    (logo := tmp_path / "logo.png").write_bytes(PNG)
    pdf_of(cabin(), logo=logo, sections=["summary"])
    older = (tmp_path / "r.pdf").read_bytes()
    assert b"/Subtype /Image" in older
    logo.write_bytes(b"<svg")
    with pytest.raises(windwright.FileError, match="damaged"):
        pdf_of(cabin(), logo=logo)
    assert (tmp_path / "r.pdf").read_bytes() == older
