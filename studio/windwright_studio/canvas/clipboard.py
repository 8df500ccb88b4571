"""The Edit menu's commands on the selection."""

from PySide6.QtGui import QGuiApplication

from windwright import Design
from windwright.design import fragments, layout
from windwright.files.toml import design_to_text
from windwright_studio import edits
from windwright_studio.canvas.drops import FRAGMENT_MARK
from windwright_studio.document import Document, Selection

DUPLICATE_DROP = 80


def selected(document: Document) -> Design:
    selection = document.selection
    return fragments.extract(
        layout.complete(document.design), selection.components, selection.notes
    )


def copy(document: Document) -> None:
    """As a design file's text, so that it can be pasted in another window or in an editor."""
    if document.selection.components or document.selection.notes:
        text = design_to_text(selected(document))
        QGuiApplication.clipboard().setText(f"{FRAGMENT_MARK}\n{text}")


def cut(document: Document) -> None:
    copy(document)
    edits.delete(document, document.selection, "Cut")


def duplicate(document: Document) -> None:
    fragment, label = selected(document), f"Duplicate {edits.describe(document.selection)}"
    x, y = edits.middle_of(fragment)
    edits.add_fragment(document, fragment, (x, y + DUPLICATE_DROP), label)


def select_all(document: Document) -> None:
    design = document.design
    notes = frozenset(range(len(design.notes)))
    document.select(Selection(frozenset(design.components), notes=notes))
