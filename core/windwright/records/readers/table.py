"""The table that was found in a file: headings, cells by column, and the text around it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from windwright.physics.arrays import Integers
from windwright.records.readers.cells import Texts


@dataclass(frozen=True, eq=False)
class Table:
    names: tuple[str, ...]
    """Unique. A column with no heading is "column 3"."""
    details: tuple[tuple[str, ...], ...]
    """For each column, what further heading rows say: unit, height, statistic."""
    kinds: tuple[str, ...]
    """For each column, what most cells are: "number", "time", "text" or "" for none."""
    around: tuple[tuple[str, ...], ...]
    """The cells of the lines above and below: titles, legends and footers."""
    separator: str
    lines: Integers
    """A key for each row, which ``cut`` and ``locate`` understand."""
    cut: Callable[[int, Integers], Texts]
    locate: Callable[[int], int]
    _cache: dict[int, Texts] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, column: int) -> Texts:
        if column not in self._cache:
            self._cache[column] = self.cut(column, self.lines)
        return self._cache[column]

    def sample(self, column: int, most: int = 200) -> list[str]:
        """Cells from all over the column, without the empty ones."""
        rows = np.linspace(0, len(self) - 1, min(most, len(self))).astype(np.int64)
        return [c.decode(errors="replace") for c in self.cut(column, self.lines[rows]) if c]

    def row_number(self, row: int | np.integer) -> int:
        """Where a row stands in the file."""
        return self.locate(int(self.lines[row]))

    def only(self, rows: Integers) -> Self:
        return replace(self, lines=self.lines[rows])

    def with_column(self, column: int | str, cells: Texts, kind: str) -> Self:
        """With other cells in a column, or with a further column of this name."""
        index = len(self.names) if isinstance(column, str) else column
        added = (column,) if isinstance(column, str) else ()

        def cut(wanted: int, lines: Integers) -> Texts:
            if wanted != index:
                return self.cut(wanted, lines)
            return cells[np.searchsorted(self.lines, lines)]

        kinds = (*self.kinds[:index], kind, *self.kinds[index + 1 :])
        details = self.details + ((),) * len(added)
        return replace(self, names=self.names + added, details=details, kinds=kinds, cut=cut)

    def heading(self, column: int) -> str:
        return " ".join((self.names[column], *self.details[column]))

    def prose(self) -> list[str]:
        """The lines around the table, as text."""
        return [" ".join(filter(None, row)) for row in self.around]
