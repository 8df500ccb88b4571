"""The inspector's "Vary this": from a right-click on a field to a study of its parameter."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from windwright import Design, WindwrightError
from windwright.design.schema import Parameter
from windwright.studies.base import Study
from windwright.studies.changes import Setting
from windwright.studies.parameters import ByPath, Settings, StudyScope
from windwright_studio.inspector.binding import Binding
from windwright_studio.studies import edits, pickers, ways
from windwright_studio.studies.binding import StudyBinding
from windwright_studio.workspace import Workspace


class VaryThis(QObject):
    """Answers a right-click on any of a field's widgets."""

    def __init__(self, binding: Binding, field: QWidget, *parts: QWidget | None) -> None:
        super().__init__(field)
        self._binding = binding
        # These keep a right-click to themselves; other widgets pass it on to the field.
        keeping = (*field.findChildren(QLineEdit), *field.findChildren(QComboBox))
        for widget in filter(None, (field, *parts, *keeping)):
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QContextMenuEvent) or not isinstance(watched, QWidget):
            return False
        binding = self._binding
        if binding.variant:
            return False
        setting = pickers.variable_setting(binding.design, binding.path)
        if setting is None or not isinstance(binding.owner, str) or binding.row is not None:
            return False
        typed = watched.createStandardContextMenu() if isinstance(watched, QLineEdit) else None
        menu = typed or QMenu(watched)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        varying = QMenu("Vary this", menu, toolTipsVisible=True)
        _fill(varying, binding.workspace, setting)
        if typed is not None:
            menu.insertMenu(menu.insertSeparator(menu.actions()[0]), varying)
        else:
            menu.addMenu(varying)
        menu.popup(event.globalPos())
        return True


def _holders(
    kind: type[Study] | None, setting: Setting, design: Design
) -> Iterator[Parameter[Any]]:
    """The tables in which a kind of study can vary this setting."""
    for holder in kind.parameters.values() if kind else ():
        if kind and isinstance(holder, ByPath) and not isinstance(holder, Settings):
            try:
                entry = {setting.path: ways.first_entry(holder, setting, design)}
                study = kind(**{holder.name: holder.parse(entry, StudyScope("", design))})
            except WindwrightError:
                continue
            if holder.name not in dict(study.conflicts()):
                yield holder


def _fill(menu: QMenu, workspace: Workspace, setting: Setting) -> None:
    design = workspace.document.design
    for kind in pickers.kinds_in_order():
        if holder := next(_holders(kind, setting, design), None):
            entry = ways.first_entry(holder, setting, design, workspace.simulation.outcome)
            values = {holder.name: {setting.path: entry}}
            start = partial(edits.add, workspace, kind, **values)
            pickers.offer(menu, f"New study: {kind.label}", edits.about(kind), start)
    menu.addSeparator()
    for name in design.studies:
        holders = list(_holders(edits.kind_of(design, name), setting, design))
        for holder in holders:
            title = f"Add to {name}" + f" ({holder.label.lower()})" * (len(holders) > 1)
            binding = StudyBinding.of(workspace, name, holder)
            pickers.offer(menu, title, holder.help, partial(_add, binding, setting))


def _add(holder: StudyBinding, setting: Setting) -> None:
    """A range that the study has already is kept."""
    entry = holder.within(setting.path, holder.parameter)
    if entry.raw is None:
        outcome = holder.workspace.simulation.outcome
        entry.write(ways.first_entry(holder.parameter, setting, holder.design, outcome))
    holder.workspace.studies.choose(holder.study)
