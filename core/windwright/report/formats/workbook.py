"""An Excel workbook, with a sheet for each section and one for the series."""

import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from windwright.report.content import (
    Amount,
    Block,
    Cell,
    Heading,
    Items,
    Month,
    Paragraph,
    Report,
    Table,
    Tiles,
)
from windwright.report.drawing.colours import ACCENT, MUTED, TINT
from windwright.report.formats import series_sheet
from windwright.report.formats.grids import Column, columns_of
from windwright.report.typesetting import decimals_for, reads_from_right
from windwright.results.wording import printable

SHEETS = {"assumptions": "Inputs"}
"""Those that are not named as their section's key."""
LONGEST_TEXT, PROSE_COLUMNS, PROSE_LETTERS = 32_767, 6, 105
COLUMN_WIDTH, WIDEST_COLUMN = 17, 34
DATE = "yyyy-mm-dd hh:mm"
_PLAIN = Font(name="Calibri", size=11)
_BOLD = Font(name="Calibri", size=11, bold=True)
_ASIDE = Font(name="Calibri", size=11, color=MUTED[1:])
_HEADING = Font(name="Calibri", bold=True, size=14, color=ACCENT[1:])
_UNIT = Alignment(horizontal="left", indent=1)
_HEAD_FILL = PatternFill("solid", fgColor=TINT[1:])


def write(report: Report, file: IO[bytes]) -> None:
    book = Workbook()
    book.remove(book.active)
    book.properties.title = printable(report.title)
    book.properties.creator = printable(report.settings.author) or report.imprint
    sheets = {"Summary": _Sheet(book, "Summary", report)}
    sheets["Summary"].add(Heading(report.title))
    sheets["Summary"].add(Paragraph(f"{report.byline} · {report.imprint}", "aside"))
    for name, block in _by_sheet(report):
        if name not in sheets:
            sheets[name] = _Sheet(book, name, report)
        sheets[name].add(block)
    if not report.series:
        book.save(file)
        return
    series = series_sheet.fitting(report)
    sheet = _Sheet(book, "Series", report)
    example = sheet.begin_series(series.heads, series_sheet.note_on(series), series.clock.step)
    book.save(packed := io.BytesIO())
    series_sheet.fill(packed, sheet.cells.path, series, example.style_id, file)


def _by_sheet(report: Report) -> Iterator[tuple[str, Block]]:
    for section in report.sections:
        for block in section.blocks:
            if isinstance(block, Heading | Paragraph | Items | Tiles | Table):
                own = block.sheet if isinstance(block, Table) else ""
                yield own or SHEETS.get(section.key, section.key.capitalize()), block


class _Sheet:
    """Takes blocks, one under another."""

    def __init__(self, book: Any, name: str, report: Report) -> None:
        self.cells, self._currency, self._row = book.create_sheet(name), report.currency, 1
        cells = self.cells
        cells.sheet_view.showGridLines = name == "Series"
        cells.sheet_format.defaultColWidth = COLUMN_WIDTH
        cells.column_dimensions["A"].width = (
            18 if name in ("Series", "Cash flow") else WIDEST_COLUMN
        )
        letter = report.settings.paper == "letter"
        cells.page_setup.paperSize = cells.PAPERSIZE_LETTER if letter else cells.PAPERSIZE_A4
        cells.sheet_properties.pageSetUpPr.fitToPage, cells.page_setup.fitToHeight = True, 0

    def add(self, block: Block) -> None:
        match block:
            case Heading(text):
                self._line(text, _HEADING)
                return
            case Paragraph(text, role):
                self._prose(text, _ASIDE if role == "aside" else _PLAIN)
            case Items(title, items):
                self._line(title, _BOLD)
                for each in items:
                    self._prose(each)
            case Tiles(figures):
                self._table(Table("Key figures", ["", ""], figures, folded=True))
            case Table():
                self._table(block)
        self._row += 1

    def begin_series(self, heads: Sequence[str], note: str, step: int) -> Any:
        """Gives a cell in the first row of values, which is styled as a time."""
        self._line(note, _ASIDE)
        self._heads([Column(head, [Amount(0)] if n else []) for n, head in enumerate(heads)])
        self.cells.row_dimensions[self._row - 1].height = 45
        self.cells.freeze_panes = f"B{self._row}"
        example = self._put(self._row, 1, 0)
        example.number_format = DATE + ":ss" * bool(step % 60)
        return example

    def _table(self, table: Table) -> None:
        self._line(table.title, _BOLD)
        columns = list(columns_of(table, self._currency, ""))
        self._heads(columns)
        for place, column in enumerate(columns, 1):
            shared = None if column.mixed else decimals_for(column.cells)
            for row, value in enumerate(column.cells, self._row):
                cell = self._put(row, place, value)
                if isinstance(value, Amount):
                    decimals = decimals_for([value]) if shared is None else shared
                    plain = f"#,##0.{'0' * decimals}".removesuffix(".")
                    cell.number_format = "0.00%" if value.unit == "%" else plain
                elif column.head == "Unit":
                    cell.alignment = _UNIT
            self._widen(place, max(len(c) if isinstance(c, str) else 0 for c in column.cells))
            if table.has_total:
                cell.font = _BOLD
        self._row += len(table.rows)
        for note in table.notes:
            self._prose(note, _ASIDE)

    def _widen(self, place: int, letters: int) -> None:
        column = self.cells.column_dimensions[get_column_letter(place)]
        column.width = max(column.width, COLUMN_WIDTH, min(letters + 2, WIDEST_COLUMN))

    def _heads(self, columns: Sequence[Column]) -> None:
        for place, column in enumerate(columns, 1):
            cell = self._put(self._row, place, column.head)
            side = "right" if any(isinstance(each, Amount) for each in column.cells) else "left"
            cell.font, cell.fill = _BOLD, _HEAD_FILL
            cell.alignment = Alignment(
                horizontal=side, wrap_text=True, indent=int(column.head == "Unit")
            )
        self._row += 1

    def _line(self, text: str, font: Any) -> None:
        self._put(self._row, 1, text).font = font
        self._row += 1

    def _prose(self, text: str, font: Any = _PLAIN) -> None:
        cell, row = self._put(self._row, 1, text), self._row
        direction = 2 if reads_from_right(text) else 1
        cell.font = font
        cell.alignment = Alignment(wrap_text=True, vertical="top", readingOrder=direction)
        self.cells.merge_cells(start_row=row, end_row=row, start_column=1, end_column=PROSE_COLUMNS)
        # A merged cell does not grow to hold its text.
        lines = sum(len(each) // PROSE_LETTERS + 1 for each in text.split("\n"))
        self.cells.row_dimensions[row].height = min(15 * lines, 409)
        self._row += 1

    def _put(self, row: int, column: int, value: Cell) -> Any:
        cell = self.cells[f"{get_column_letter(column)}{row}"]
        moment = value.start if isinstance(value, Month) else value
        if isinstance(moment, datetime) and moment >= series_sheet.FIRST_DATE:
            cell.value, cell.alignment = moment, Alignment(horizontal="left")
            cell.number_format = "mmm yyyy" if isinstance(value, Month) else DATE
        elif isinstance(value, Amount):
            cell.value = value.value
        elif isinstance(value, int):
            cell.value, cell.alignment = value, Alignment(horizontal="left")
        elif value:
            cell.value = printable(str(moment))[:LONGEST_TEXT]
            # The prefix keeps it text when someone edits the cell, too.
            cell.data_type, cell.quotePrefix = "s", cell.value.startswith(("=", "+", "-", "@"))
        return cell
