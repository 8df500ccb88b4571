"""Reads reports back with other libraries than those that wrote them, or with none."""

import base64
import csv
import re
from functools import cache
from html.parser import HTMLParser

import openpyxl
import pytest

import windwright
from designs import battery, design, load, source

# One red pixel.
PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC"
)
AWKWARD = ["=1+1", "<b>x</b> & co", "水箱 🚰", "قطيع", "कुआँ", "@SUM(A1)"]


@cache
def example(name):
    made = windwright.load(f"example:{name}")
    return made, windwright.simulate(made)


def cabin():
    """Six hours. The battery holds 1 kWh, so the cabin lacks 1 + 2 + 2 kWh from 02:00."""
    made = design(
        6,
        "wind > bank > cabin, wind > cabin",
        wind=source([5, 2, 0, 0, 0, 2], capital_cost=1000, om_cost=50),
        bank=battery(1),
        cabin=load(2),
    )
    made.economics = {"discount_rate": 0, "lifetime": 10}
    return made


def awkward():
    made = cabin()
    for name in AWKWARD:
        made.add(name, "electric_load", demand=0.1, note="=2+2")
        made.connect("wind", name)
    made.title = "=cmd|' /c calc'!A0 <script>alert(1)</script>"
    made.report = {"author": "+José <i>", "notes": "-1+1 \x07 风力"}
    return made


def main_totals(result):
    """Those of energy, or else of water, with that word."""
    water = result.system.get("water", {})
    if water.get("demand") and not result.system["demand"]:
        return "Water", water
    return "Energy", result.system


def number(text):
    return float(re.search(r"-?[\d,]*\.?\d+", text.replace("$", ""))[0].replace(",", ""))


def as_shown(text, value):
    """Whether a printed figure is this value, rounded to the digits that it has."""
    decimals = len((re.search(r"\.(\d+)", text) or [0, ""])[1])
    return number(text) == pytest.approx(value, abs=0.5001 * 10**-decimals)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.texts, self.tables = [], [], [], {}
        self._open = None
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]
        self._open = tag
        if tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, data):
        if self._open and data.strip():
            self.texts.append((self._open, data))
        if self._open == "caption":
            self._rows = self.tables[data] = []
        elif self._open in ("td", "th"):
            self._rows[-1][-1] = data

    def of(self, *tags):
        return [text for tag, text in self.texts if tag in tags]

    def pairs(self, title):
        cells = [cell for row in self.tables[title] for cell in row]
        return dict(zip(cells[::2], cells[1::2], strict=True))


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def sheets(path, most_rows=None):
    book = openpyxl.load_workbook(path, read_only=True)
    found = {each.title: list(each.iter_rows(max_row=most_rows, values_only=True)) for each in book}
    book.close()
    return found


def table_in(rows, title):
    """The rows under a title, from the headings to the first that is empty."""
    start = next(place for place, row in enumerate(rows) if row and row[0] == title) + 1
    table = []
    for row in rows[start:]:
        if all(cell is None for cell in row):
            break
        table.append(row)
    return table
