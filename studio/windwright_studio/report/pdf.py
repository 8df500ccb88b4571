"""A report as PDF, with vector drawings and real text. It needs no display."""

from typing import IO

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QPainter, QPdfWriter

from windwright import Problem
from windwright.report.content import Report
from windwright.results.wording import printable
from windwright_studio.report.glyphs import font_warnings
from windwright_studio.report.pages import PIXELS_PER_INCH, pages_of, paper_of
from windwright_studio.report.painting import paint, prepare


def write(report: Report, file: IO[bytes]) -> list[Problem]:
    prepare()
    pages, buffer = pages_of(report), QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(PIXELS_PER_INCH)
    writer.setPageSize(paper_of(report))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(printable(report.title))
    writer.setCreator(report.imprint)
    if hasattr(writer, "setAuthor"):  # From Qt 6.9.
        writer.setAuthor(printable(report.settings.author))
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            if number:
                writer.newPage()
            paint(painter, page.shapes)
    file.write(buffer.data().data())
    return font_warnings(shape for page in pages for shape in page.shapes)
