"""What a report says, as plain data. Figures are already in the units that the reader chose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, NamedTuple

from windwright.files.logo import Logo
from windwright.report.drawing.shapes import Drawing
from windwright.report.settings import Settings
from windwright.results.result import Result


class Amount(NamedTuple):
    """The unit ``%`` marks a share from 0 to 1, and ``$`` stands for the currency."""

    value: float | None
    unit: str = ""
    digits: int = 3
    """How many are significant, where it is shown by itself."""


class Month(NamedTuple):
    start: datetime


Cell = str | int | Amount | datetime | Month
"""A bare whole number is a name, such as a year."""


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str
    role: Literal["plain", "lead", "aside"] = "plain"


class Items(NamedTuple):
    title: str
    items: Sequence[str]
    numbered: bool = False


class Tiles(NamedTuple):
    """The few figures that matter most, shown large."""

    figures: Sequence[tuple[str, Amount]]


@dataclass(frozen=True)
class Table:
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    has_total: bool = False
    """Whether the last row sums up the others."""
    folded: bool = False
    """Whether a page shows its second half beside its first."""
    most_rows: int | None = None
    """How many a page shows. A workbook has them all."""
    sheet: str = ""
    """Its sheet in a workbook, if that is not its section's."""

    def without_empty_columns(self) -> "Table":
        def is_empty(cell: Cell) -> bool:
            return cell.value is None if isinstance(cell, Amount) else cell == ""

        kept = [n for n in range(len(self.heads)) if not all(is_empty(r[n]) for r in self.rows)]
        rows = [[row[n] for n in kept] for row in self.rows]
        return replace(self, heads=[self.heads[n] for n in kept], rows=rows)


class Figure(NamedTuple):
    title: str
    drawing: Drawing


class Signatures(NamedTuple):
    """Lines to sign on, each with what is written under it."""

    captions: Sequence[str]


Block = Heading | Paragraph | Items | Tiles | Table | Figure | Signatures


class Section(NamedTuple):
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: str
    byline: str
    """Who made it, and when."""
    imprint: str
    """The program and its version."""
    logo: Logo | None
    settings: Settings
    sections: Sequence[Section]
    result: Result = field(repr=False)
    series: Sequence[str]
    """The paths of the series that a workbook or a CSV file holds."""

    @property
    def currency(self) -> str:
        return str(self.result.costs["currency"])

    @property
    def chapters(self) -> list[tuple[str, Section]]:
        """The sections after the first page, each with its numbered heading."""
        later = (section for section in self.sections if section.key != "summary")
        return [(f"{number}  {each.title}", each) for number, each in enumerate(later, 1)]

    @property
    def summary(self) -> Sequence[Block]:
        return next((each.blocks for each in self.sections if each.key == "summary"), ())

    @property
    def tables(self) -> list[Table]:
        return [block for block in self._blocks() if isinstance(block, Table)]

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self._blocks() if isinstance(block, Figure)]

    def narrowed_to(self, block: Block) -> "Report":
        return replace(self, sections=[Section("summary", "", [block])])

    def _blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)
