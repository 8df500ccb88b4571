"""Editors of what a study reads from its runs: the objective, requirements and more figures."""

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit, QMenu, QSizePolicy, QWidget

from windwright.studies.figures import (
    FIGURE_NAME,
    SENSES,
    USUAL_REQUIREMENT,
    default_requirements,
    limit_in,
    name_of,
)
from windwright.studies.parameters import Figure, Figures, Requirements
from windwright_studio.display_units import Conversion, conversion
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, combo_box, edits
from windwright_studio.inspector.entry import from_text, to_text
from windwright_studio.studies import pickers
from windwright_studio.studies.binding import RIVALS
from windwright_studio.studies.cards import ListEditor, remover
from windwright_studio.studies.wording import in_shown_units
from windwright_studio.widgets import column, frame, label, menu_text, row, sentence, tip


class FigureLine(QWidget):
    """A figure that is picked from a menu. One that is a formula has a line to type in."""

    def __init__(self, binding: Binding, read: Callable[[], str], write: Callable[[Any], None]):
        super().__init__()
        self._binding, self._read, self._write = binding, read, write
        self.editors, self._typing = {"": self}, False
        self.picker = pickers.menu_button("", "Choose a result", self._fill)
        self.picker.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.picker.setMinimumWidth(60)
        self.formula, self.remover = QLineEdit(), remover("Remove it")
        self.formula.setToolTip(tip("A formula of results and parameters"))
        self.formula.editingFinished.connect(self._commit_formula)
        self.remover.clicked.connect(lambda: write(None))
        inset = frame("inset")
        heading = row(self.picker, None, self.remover, gap=0)
        self.lines = column(heading, self.formula, on=inset, margin=3, gap=2)
        row(inset, on=self)

    def figure(self) -> str | None:
        """None if what is written can only be shown as a formula."""
        text = self._read()
        return text if not text or re.fullmatch(FIGURE_NAME, text) else None

    def picked(self, name: str) -> str:
        return f"= {name}"

    def refresh(self) -> None:
        name, outcome = self.figure(), self._binding.workspace.simulation.outcome
        title = in_shown_units(pickers.figure_column(outcome, name).label) if name else "Choose"
        self.picker.setText(menu_text(f"{'Formula' if name is None else title} ▾"))
        self.formula.setVisible(name is None or self._typing)
        listed = isinstance(self._binding.parameter, Figures)
        self.remover.setVisible(listed or self._binding.raw is not None)
        if not self.formula.isModified():
            self.formula.setText(f"= {self._read()}")
            self.formula.setCursorPosition(0)

    def _fill(self, menu: QMenu) -> None:
        outcome = self._binding.workspace.simulation.outcome
        pickers.fill_with_figures(menu, outcome, lambda name: self._write(self.picked(name)))
        menu.addSeparator()
        pickers.offer(menu, "Write a formula", "Such as = diesel.fuel / 365", self._begin_typing)

    def _begin_typing(self) -> None:
        self._typing = True
        self.refresh()
        self.formula.setFocus()

    def _commit_formula(self) -> None:
        if self.formula.isModified():
            self.formula.setModified(False)
            self._typing, text = False, name_of(self.formula.text())
            self._write(f"= {text}" if text else None)


def first_requirement(binding: Binding, name: str) -> str:
    """A share is to be at least, and anything else at most, about what it is now."""
    outcome, value = binding.workspace.simulation.outcome, 0.0
    with suppress(KeyError):
        value = (outcome.result[name.replace("`", "")] if outcome else 0.0) or 0.0
    if pickers.figure_column(outcome, name).unit == "%":
        return f"= {name} >= {0.99 if 'reliability' in name else round(value, 2):g}"
    return f"= {name} <= {to_text(float(f'{value:.3g}'))}"


class RequirementLine(FigureLine):
    def __init__(self, binding: Binding, read: Callable[[], str], write: Callable[[Any], None]):
        super().__init__(binding, read, write)
        self.sense, self.limit, self.unit = combo_box(), QLineEdit(), label(role="muted")
        self.sense.addItems(list(SENSES.values()))
        self.sense.setFixedWidth(90)
        self.sense.activated.connect(self._commit)
        self.limit.editingFinished.connect(self._commit_limit)
        self._condition = QWidget()
        row(self.sense, self.limit, self.unit, on=self._condition, margin=3)
        self.lines.addWidget(self._condition)

    def figure(self) -> str | None:
        limit = limit_in(self._read())
        return limit[0] if limit else None

    def picked(self, name: str) -> str:
        return first_requirement(self._binding, name)

    def refresh(self) -> None:
        super().refresh()
        limit, workspace = limit_in(self._read()), self._binding.workspace
        self._condition.setVisible(limit is not None)
        if limit and not self.limit.isModified():
            self.unit.setText(self._conversion().unit.replace("$", workspace.document.currency))
            self.sense.setCurrentText(SENSES[limit[1]])
            self.limit.setText(f"{self._conversion().shown(limit[2]):.8g}")

    def _conversion(self) -> Conversion:
        outcome = self._binding.workspace.simulation.outcome
        unit = pickers.figure_column(outcome, self.figure() or "").unit
        return Conversion("%", 100) if unit == "%" else conversion(unit)

    def _commit_limit(self) -> None:
        if self.limit.isModified():
            self._commit()

    def _commit(self) -> None:
        self.limit.setModified(False)
        limit = from_text(self.limit.text().removesuffix(self.unit.text()))
        if not isinstance(limit, int | float):
            self._binding.workspace.tell("A requirement's limit must be a number.", failure=True)
            self.refresh()
            return
        text = to_text(self._conversion().written(limit))
        self._write(f"= {self.figure()} {list(SENSES)[self.sense.currentIndex()]} {text}")


@edits(Figure)
class FigureEditor(Editor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.line = FigureLine(binding, self._read, binding.write)
        row(self.line, on=self)

    @property
    def wide(self) -> bool:
        return self.line.figure() is None or len(self.line.picker.text()) > 20

    def _read(self) -> str:
        binding = self.binding
        displaced = binding.siblings.get(RIVALS.get(binding.parameter.name, ""))
        return name_of(to_text(binding.raw or ("" if displaced else binding.parameter.default)))

    def refresh(self) -> None:
        self.line.refresh()


@edits(Figures)
class FiguresEditor(ListEditor):
    line = FigureLine
    invitation = "+ Add a figure"

    def __init__(self, binding: Binding) -> None:
        about = binding.parameter.help
        super().__init__(binding, pickers.menu_button(self.invitation, about, self._fill))
        self._unset = label(role="muted", wrap=True)
        self._entries.addWidget(self._unset)

    def first(self, name: str) -> str:
        return f"= {name}"

    def shape(self) -> list[Hashable]:
        return [*range(len(self._written()))]

    def entry(self, shape: Any) -> QWidget:
        return self.line(self.binding, partial(self._read, shape), partial(self._write, shape))

    def refresh(self) -> None:
        super().refresh()
        unset = self.binding.parameter.unset
        self._unset.setText(sentence(unset) if self.binding.raw is None else "None")
        self._unset.setVisible(bool(unset) and not self.entries)

    def usual(self) -> list[str]:
        """What holds while nothing is written."""
        return []

    def _written(self) -> list[Any]:
        raw = self.binding.raw
        return raw if isinstance(raw, list) else self.usual() if raw is None else [raw]

    def _read(self, place: int) -> str:
        return name_of(to_text(self._written()[place : place + 1]))

    def _write(self, place: int, raw: Any) -> None:
        written = [raw if at == place else each for at, each in enumerate(self._written())]
        kept = [each for each in written if each is not None]
        self.binding.write(kept if kept or self.usual() else None)

    def _fill(self, menu: QMenu) -> None:
        def add(name: str) -> None:
            self.binding.write([*self._written(), self.first(name)])

        pickers.fill_with_figures(menu, self.binding.workspace.simulation.outcome, add)


@edits(Requirements)
class RequirementsEditor(FiguresEditor):
    line = RequirementLine
    invitation = "+ Add a requirement"

    def first(self, name: str) -> str:
        return first_requirement(self.binding, name)

    def usual(self) -> list[str]:
        """The default is shown as lines, so that adding a requirement does not silently drop it."""
        outcome, parameter = self.binding.workspace.simulation.outcome, self.binding.parameter
        if outcome is None or parameter.unset != USUAL_REQUIREMENT:
            return []
        return [f"= {each}" for each in default_requirements(outcome.result)]
