"""One reading in progress: the user's options going in, assumptions and findings coming out."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from windwright.errors import FileError
from windwright.records.readers.options import QuestionError, ReadOptions
from windwright.records.readers.reading import Finding

MAX_BYTES = 2 * 1024**3
MAX_ROWS = 30_000_000
"""57 years at one minute."""
MAX_COLUMNS = 3000


@dataclass
class Context:
    origin: str
    """The file's name."""
    options: ReadOptions
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """One sentence for each kind of finding in each column."""
    findings: list[Finding] = field(default_factory=list)
    detected: dict[str, Any] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    json: bytes = b""
    """The document, if the text was made from JSON."""
    hurried: bool = False
    """Whether to do without pvlib, which takes a second to load, where the table reader can."""

    def assume(self, sentence: str) -> None:
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)

    def error(self, message: str, row: int | None = None) -> FileError:
        return FileError(self._place(message, row))

    def question(
        self, text: str, option: str, choices: Iterable[str], row: int | None = None
    ) -> QuestionError:
        return QuestionError(self._place(text, row), option, tuple(choices))

    def _place(self, message: str, row: int | None) -> str:
        return f"{self.origin}{'' if row is None else f', row {row}'}: {message}"


def counted(number: int, noun: str) -> str:
    """Such as "1 row" or "8,760 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quoted(cell: bytes | str) -> str:
    """A cell, made safe and short enough for a message."""
    text = cell.decode(errors="replace") if isinstance(cell, bytes) else cell
    return "'" + "".join(c if c.isprintable() else "?" for c in text[:80]) + "'"
