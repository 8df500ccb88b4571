"""The Edit menu's commands on the selection."""

from PySide6.QtGui import QGuiApplication

from windwright.design import fragments
from windwright.files.toml import design_to_text
from windwright_studio import edits
from windwright_studio.canvas.drops import FRAGMENT_MARK
from windwright_studio.document import Document, Selection

DUPLICATE_OFFSET = (30.0, 80.0)


def copy(document: Document) -> None:
    """As a design file's text, so that it can be pasted in another window or in an editor."""
    if names := document.selection.components:
        text = design_to_text(fragments.extract(document.design, names))
        QGuiApplication.clipboard().setText(f"{FRAGMENT_MARK}\n{text}")


def cut(document: Document) -> None:
    copy(document)
    edits.delete(document, document.selection)


def duplicate(document: Document) -> None:
    fragment = fragments.extract(document.design, document.selection.components)
    with document.editing(f"Duplicate {edits.describe(document.selection)}") as draft:
        draft.selection = Selection.of(*fragments.insert(draft.design, fragment, DUPLICATE_OFFSET))


def select_all(document: Document) -> None:
    document.select(Selection.of(*document.design.components))
