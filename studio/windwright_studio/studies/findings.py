"""What a study found, in sentences: the answer first, then what it rests on, and any warnings."""

import math

from PySide6.QtGui import QColor, QFont, QResizeEvent, QTextCharFormat
from PySide6.QtWidgets import QFrame, QTextEdit

from windwright import StudyResult
from windwright_studio import theme
from windwright_studio.studies.runs import OWNER_PREFIX
from windwright_studio.studies.wording import in_shown_units
from windwright_studio.widgets import sentence


class Findings(QTextEdit):
    """As tall as its text, up to a number of lines; the rest scrolls."""

    def __init__(self) -> None:
        super().__init__(readOnly=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.document().setDocumentMargin(1)
        self._most_lines = 5

    def show_result(self, result: StudyResult) -> None:
        colours, own = theme.current(), f"{OWNER_PREFIX}{result.name}: "
        first, *rest = result.findings or [f"{len(result.rows):,} designs were run."]
        # The study's own warnings come last, and matter most here.
        warnings = [sentence(str(each).removeprefix(own)) for each in reversed(result.warnings)]
        self.clear()
        self._write(first, colours.text, QFont.Weight.DemiBold)
        self._write(f" {' '.join(rest)}", colours.text)
        for warning in warnings:
            self._write(f"\n{warning}", colours.warning)
        self.verticalScrollBar().setValue(0)
        self._fit()

    def limit(self, lines: int) -> None:
        self._most_lines = lines
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _write(self, text: str, colour: str, weight: QFont.Weight = QFont.Weight.Normal) -> None:
        look = QTextCharFormat()
        look.setForeground(QColor(colour))
        look.setFontWeight(weight)
        self.textCursor().insertText(in_shown_units(text), look)

    def _fit(self) -> None:
        line, whole = self.fontMetrics().lineSpacing(), math.ceil(self.document().size().height())
        fits = whole < (self._most_lines + 0.7) * line
        self.setFixedHeight(whole + 2 if fits else self._most_lines * line + 1)
