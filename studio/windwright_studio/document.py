"""The open design, its undo history and what is selected in it."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from windwright import Design
from windwright.design.model import SECTIONS
from windwright.engine.resolution import Resolution, resolve
from windwright_studio import display_units

RESOLVED = ("components", "wires", *SECTIONS, "records", "folder")
"""The parts of a design that its resolution rests on."""


class Selection(NamedTuple):
    components: frozenset[str] = frozenset()
    wires: frozenset[int] = frozenset()
    """Indexes into the design's wires."""
    notes: frozenset[int] = frozenset()

    @classmethod
    def of(cls, *owners: str | int) -> "Selection":
        names = frozenset(owner for owner in owners if isinstance(owner, str))
        return cls(names, frozenset(owner for owner in owners if isinstance(owner, int)))

    @property
    def owners(self) -> frozenset[str | int]:
        return self.components | self.wires

    @property
    def size(self) -> int:
        return len(self.components) + len(self.wires) + len(self.notes)

    def joined(self, other: "Selection") -> "Selection":
        return Selection._make(map(operator.or_, self, other))

    def toggled(self, other: "Selection") -> "Selection":
        return Selection._make(map(operator.xor, self, other))


class Draft:
    """The next state of a document, while it is being edited."""

    def __init__(self, design: Design, selection: Selection) -> None:
        self.design, self.selection = design, selection


class Document(QObject):
    """``design`` is never changed in place, so it may be kept or handed to another thread."""

    changed = Signal()
    """After every edit, undo, redo and opening."""
    opened = Signal()
    selected = Signal()
    saved = Signal()
    pointed_at = Signal(str, str)
    """Something asks for an owner's parameter to be shown."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.design, self.selection = Design(), Selection()
        self.path: Path | None = None
        self.name = "Untitled"
        self.history = QUndoStack(self)

    @cached_property
    def resolution(self) -> Resolution:
        return resolve(self.design)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def currency(self) -> str:
        return str(self.design.economics.get("currency", "$"))

    def open(self, design: Design, name: str = "Untitled", path: Path | None = None) -> None:
        self.name, self.path = name, path
        self.history.clear()
        self._enter(Draft(design, Selection()))
        self.opened.emit()

    def mark_saved(self, path: Path, up_to_date: bool) -> None:
        """The file is not ``up_to_date`` if the work went on while it was written."""
        self.name, self.path = path.stem, path
        (self.history.setClean if up_to_date else self.history.resetClean)()
        self.saved.emit()

    @contextmanager
    def editing(self, label: str, gesture: object = None) -> Iterator[Draft]:
        """Change a draft, as one undo step. Nothing changes if the block raises.

        Edits in a row that give the same ``gesture`` object, as a slider's do, are one step.
        """
        draft = Draft(self.design.copy(), self.selection)
        yield draft
        if draft.design != self.design:
            self.history.push(_Edit(self, label, draft, gesture))

    def select(self, selection: Selection, again: bool = False) -> None:
        """``again`` announces it even if it stands, so that whatever has turned away turns back."""
        if again or selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def _enter(self, state: Draft) -> None:
        before = self.selection
        if any(getattr(state.design, part) != getattr(self.design, part) for part in RESOLVED):
            self.__dict__.pop("resolution", None)
        self.design = display_units.events().design = state.design
        self.selection = Selection(
            frozenset(state.selection.components & self.design.components.keys()),
            frozenset(index for index in state.selection.wires if index < len(self.design.wires)),
            frozenset(index for index in state.selection.notes if index < len(self.design.notes)),
        )
        self.changed.emit()
        if self.selection != before:
            self.selected.emit()


class _Edit(QUndoCommand):
    """Holds whole snapshots, which share all that did not change."""

    def __init__(self, document: Document, label: str, after: Draft, gesture: object) -> None:
        super().__init__(label)
        self._document, self._gesture = document, gesture
        self._before, self._after = Draft(document.design, document.selection), after

    def redo(self) -> None:
        self._document._enter(self._after)

    def undo(self) -> None:
        self._document._enter(self._before)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True
