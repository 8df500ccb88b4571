"""Beside the time series: the worst shortages, or in their place the step under the cursor."""

import html
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QTextBrowser

from windwright.records.clock import Clock
from windwright.results.explain import Explanation, Spell
from windwright_studio import display_units, theme
from windwright_studio.widgets import column, label, link, row, tip
from windwright_studio.workspace import Workspace

WIDTH = 250


class StepPane(QFrame):
    jumped = Signal(object)
    """To a spell."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._insight = insight = workspace.insight
        self.setFixedWidth(WIDTH)
        self.spells: list[Spell] = []
        self.heading, self.shortages, self.words = (
            label(role="strong"),
            QListWidget(),
            QTextBrowser(),
        )
        self.shortages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.shortages.itemClicked.connect(self._jump)
        self.shortages.itemActivated.connect(self._jump)
        self.words.setFrameShape(QFrame.Shape.NoFrame)
        self.words.document().setDocumentMargin(1)
        self.earlier = link("◀", "The step before", partial(insight.move, -1))
        self.later = link("▶", "The step after", partial(insight.move, 1))
        self.back = link("✕", "Remove the cursor, and list the worst shortages", insight.clear)
        self.earlier.setAutoRepeat(True)
        self.later.setAutoRepeat(True)
        top = row(self.heading, None, self.earlier, self.later, self.back, gap=0)
        column(top, self.shortages, self.words, on=self, gap=2).setContentsMargins(6, 2, 6, 4)
        insight.stepped.connect(self._follow)
        self._follow()

    def show_spells(self, spells: list[Spell], clock: Clock) -> None:
        self.spells = spells
        self.shortages.clear()
        for spell in self.spells:
            start = clock.label(spell.first)
            amount = display_units.figure(spell.unmet, spell.unit)
            text = f"{spell.load}: {amount} short\n{start}, for {_duration(spell.hours)}"
            item = QListWidgetItem(text)
            item.setToolTip(tip(f"{text}\nClick to see why."))
            self.shortages.addItem(item)
        self._follow()

    def _jump(self, item: QListWidgetItem) -> None:
        self.jumped.emit(self.spells[self.shortages.row(item)])

    def _follow(self) -> None:
        explanation = self._insight.explanation
        self.setVisible(bool(explanation or self.spells))
        self.shortages.setVisible(not explanation)
        for widget in (self.words, self.earlier, self.later, self.back):
            widget.setVisible(bool(explanation))
        self.heading.setText(explanation.time if explanation else "Worst shortages")
        self.words.setHtml(_markup(explanation) if explanation else "")


def _duration(hours: float) -> str:
    size, unit = (24, "days") if hours >= 72 else (1, "h") if hours >= 1 else (1 / 60, "min")
    return display_units.figure(hours / size, unit)


def _markup(explanation: Explanation) -> str:
    colours = theme.current()
    paragraphs = [
        *((each.words, colours.error) for each in explanation.shortages),
        *((each.words, colours.warning) for each in explanation.running),
        *((words, "") for words in explanation.remarks),
    ]
    return "".join(_paragraph(*each) for each in paragraphs or [("Nothing flows.", "")])


def _paragraph(words: str, colour: str) -> str:
    """With a colour, what happened stands out from why."""
    lead, colon, rest = html.escape(words).partition(":")
    if colour:
        lead = f'<span style="color: {colour}; font-weight: 600">{lead}</span>'
    return f'<p style="margin: 0 0 5px 0">{lead}{colon}{rest}</p>'
