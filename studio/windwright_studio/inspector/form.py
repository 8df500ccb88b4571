"""A schema's parameters as fields: the essentials first, the rest folded by group."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QLabel, QSizePolicy, QToolButton, QWidget

from windwright import Problem
from windwright.design.formula import is_formula
from windwright.design.schema import Parameter, Schema
from windwright.results.wording import format_figure
from windwright_studio import display_units, icons
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, editor_for
from windwright_studio.inspector.tab_order import next_stop
from windwright_studio.studies.vary import VaryThis
from windwright_studio.widgets import column, label, menu_text, restyle, row, sentence, tip

LABEL_WIDTH = 124
LAST_GROUPS = ("Costs", "More")
_NEXT_MISTAKE = re.compile(r"; (?=[a-z_]+: )")
"""A series reports the mistakes of its table as one: ``mean: ...; daily: ...``."""


class Field(QWidget):
    """A label, an editor, and under them a mistake or the value of a formula."""

    def __init__(self, binding: Binding, labelled: bool = True) -> None:
        super().__init__()
        self.binding, self._labelled = binding, labelled
        self.note = ""
        """What the page has to say of the value, if there is no mistake."""

    @cached_property
    def editor(self) -> Editor:
        """Most fields stay folded, so a page opens sooner if their parts wait to be needed."""
        parameter, editor = self.binding.parameter, editor_for(self.binding)
        editor.setAccessibleName(parameter.label)
        self._label = label(parameter.label, wrap=True)
        self._label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._label.setContentsMargins(0, 4, 0, 0)
        self._line = row(self._label, editor, gap=4)
        column(self._line, self.remark, on=self, gap=2)
        self._label.setVisible(self._labelled)
        self.setToolTip(tip(self.help))
        editor.reshaped.connect(self.refresh)
        VaryThis(self.binding, self, editor.focusProxy())
        return editor

    @cached_property
    def remark(self) -> QLabel:
        return label(wrap=True)

    def add_below(self, widget: QWidget) -> None:
        self.refresh()
        if lines := self.layout():
            lines.addWidget(widget)

    @property
    def help(self) -> str:
        return f"{self.binding.parameter.label}: {self.binding.parameter.help}"

    def refresh(self) -> None:
        self.editor.refresh()
        wide, direction = self.editor.wide, QBoxLayout.Direction
        self._line.setDirection(direction.TopToBottom if wide else direction.LeftToRight)
        self._label.setFixedWidth(LABEL_WIDTH * 2 if wide else LABEL_WIDTH)
        text, role = self._remark()
        self.remark.setText(text)
        self.remark.setVisible(bool(text))
        restyle(self.remark, "role", role)
        if isinstance(entry := getattr(self.editor, "entry", None), QWidget):
            restyle(entry, "wrong", role == "error")

    def problem(self) -> Problem | None:
        return _problem_of(self.binding)

    def _remark(self) -> tuple[str, str]:
        binding = self.binding
        if (problem := self.problem()) and not self.editor.tells(problem.message):
            return sentence(display_units.in_text(problem.message)), problem.severity
        if isinstance(binding.raw, str) and isinstance(value := binding.resolved, float):
            currency = binding.workspace.document.currency
            sign = "gives" if is_formula(binding.raw) else "is"
            figure = format_figure(
                binding.conversion.shown(value), binding.conversion.unit, currency
            )
            return "" if figure == binding.raw else f"{sign} {figure}", "muted"
        return self.note, "muted"


def _problem_of(binding: Binding) -> Problem | None:
    name = binding.parameter.name
    if not binding.outer:
        return next((each for each in binding.problems if each.parameter == name), None)
    if binding.row is None and (whole := _problem_of(binding.outer)):
        parts = (part.partition(": ") for part in _NEXT_MISTAKE.split(whole.message))
        return next((replace(whole, message=told) for key, _, told in parts if key == name), None)
    return None


class Fold(QWidget):
    def __init__(self, title: str, fields: Sequence[Field], *others: QWidget) -> None:
        super().__init__()
        self.fields, self._body = fields, QWidget()
        self.button = QToolButton()
        self.button.setText(menu_text(title))
        self.button.setCheckable(True)
        self.button.setProperty("role", "fold")
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setIconSize(QSize(13, 13))
        self.button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.toggled.connect(self._open)
        column(*fields, *others, on=self._body)
        column(self.button, self._body, on=self)
        self._open(False)

    def _open(self, opened: bool) -> None:
        for field in self.fields if opened else ():  # While folded, they are left behind.
            field.refresh()
        self._body.setVisible(opened)
        self.button.setIcon(icons.ui_icon("down" if opened else "right"))


class Form(QWidget):
    def __init__(self, schema: type[Schema], bind: Callable[[Parameter[Any]], Binding]) -> None:
        super().__init__()
        self.schema = schema
        self.fields = {name: Field(bind(each)) for name, each in schema.parameters.items()}
        groups: dict[str, list[Field]] = {}
        for field in self.fields.values():
            groups.setdefault(field.binding.parameter.group, []).append(field)
        essentials = groups.pop("", [])
        titles = sorted(groups, key=lambda title: title if title in LAST_GROUPS else "")
        self.folds = {title: Fold(title, groups[title]) for title in titles}
        self.extras = column()
        """Room between the essentials and the folds."""
        column(*essentials, self.extras, *self.folds.values(), on=self)

    def focusNextPrevChild(self, onward: bool) -> bool:
        if stop := next_stop(self, onward):
            stop.setFocus(Qt.FocusReason.TabFocusReason)
            return True
        return super().focusNextPrevChild(onward)

    def tells(self, message: str) -> bool:
        """Whether each part of a series' mistake belongs to one of these fields."""
        return all(part.partition(": ")[0] in self.fields for part in _NEXT_MISTAKE.split(message))

    def refresh(self) -> None:
        for name, field in self.fields.items():
            # A value that is written stays in sight even with no effect, so it can be cleared.
            binding = field.binding
            shown = binding.raw is not None or self.schema.applies(name, binding.siblings)
            field.setVisible(shown)
            if (problem := field.problem()) and problem.severity == "error":
                self.unfold(name)
            fold = self.folds.get(binding.parameter.group)
            if shown and (fold is None or fold.button.isChecked()):
                field.refresh()
        for fold in self.folds.values():
            fold.setHidden(all(field.isHidden() for field in fold.fields))

    def unfold(self, name: str) -> None:
        if fold := self.folds.get(self.schema.parameters[name].group):
            fold.button.setChecked(True)
