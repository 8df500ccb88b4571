"""Excel workbooks, turned into text so that the one table reader serves them too."""

import io
import warnings
from collections.abc import Mapping
from datetime import datetime, time, timedelta
from typing import Any

from windwright.errors import FileError, suggestion
from windwright.records.readers.context import MAX_COLUMNS, Context

_EXCEL_ROWS = 2**20


def sheet_text(data: bytes, context: Context) -> bytes:
    """The sheet that holds the data, with tabs between its cells."""
    import openpyxl

    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, and only values matter here.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            wanted = context.options.sheet
            texts = {
                sheet.title: _text(sheet, context) if wanted in (None, sheet.title) else ""
                for sheet in book.worksheets
            }
    except FileError:
        raise
    except Exception as error:  # openpyxl raises many unrelated kinds for a damaged file.
        raise context.error(
            f"it cannot be opened as an Excel workbook ({type(error).__name__}). "
            "Save it again as .xlsx or CSV."
        ) from None
    digits = {name: sum(map(text.count, "0123456789")) for name, text in texts.items()}
    return texts[choose_sheet(digits, context)].encode(errors="replace")


def choose_sheet(sizes: Mapping[str, int], context: Context) -> str:
    """The part that the user named, or else the one that holds by far the most data."""
    context.sheets = tuple(sizes)
    name = context.options.sheet
    if not sizes:
        raise context.error("the file is empty.")
    if name is None:
        name = max(sizes, key=sizes.__getitem__)
        rivals = [other for other, size in sizes.items() if size > sizes[name] / 3]
        if len(rivals) > 1:
            raise context.question("several sheets hold data. Which is it?", "sheet", rivals)
        if len(sizes) > 1:
            context.assume(f"Read '{name}', which holds the most data of {len(sizes)} sheets.")
    elif name not in sizes:
        raise context.error(f"there is no sheet '{name}'{suggestion(name, sizes)}")
    context.detected["sheet"] = name
    return name


def _text(sheet: Any, context: Context) -> str:
    # Many programs write a wrong size, which would cut the table short.
    sheet.reset_dimensions()
    lines: list[str] = []
    for row in sheet.iter_rows(values_only=True):
        if len(row) > MAX_COLUMNS or len(lines) >= _EXCEL_ROWS:
            raise context.error(
                f"sheet '{sheet.title}' has over {MAX_COLUMNS} columns or {_EXCEL_ROWS} rows. "
                "Copy the table to a new workbook."
            )
        lines.append("\t".join(map(_cell, row)).rstrip("\t"))
    # Cells left empty at the end of a row are still cells.
    tabs = max((line.count("\t") for line in lines), default=0)
    if tabs * len(lines) > 2**27:
        raise context.error(f"sheet '{sheet.title}' is too large. Save the table as CSV.")
    return "\n".join(line and line + "\t" * (tabs - line.count("\t")) for line in lines)


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        # Excel holds times as fractions of a day, so 01:00 may come back as 00:59:59.997.
        moment = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        if moment.year > 1900:
            return moment.isoformat(" ")
        value = moment - datetime(1899, 12, 31)
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return " ".join(str(value).split())
