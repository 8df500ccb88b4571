"""What can be dropped or pasted on the canvas."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QMimeData

from windwright.design.groups import all_groups
from windwright.design.kinds import find_kind
from windwright.files.toml import design_from_text
from windwright_studio import edits
from windwright_studio.canvas import layout
from windwright_studio.edits import Place
from windwright_studio.importing.opening import drop_files, dropped_files
from windwright_studio.workspace import Workspace

KIND_TYPE = "application/x-windwright-kind"
GROUP_TYPE = "application/x-windwright-group"
FRAGMENT_MARK = "# Windwright components"


class DropHandler(NamedTuple):
    accepts: Callable[[QMimeData], bool]
    drop: Callable[[Workspace, QMimeData, Place], None]
    """May raise a WindwrightError, which is shown to the user."""


def _text(data: QMimeData, mime_type: str) -> str:
    return bytes(data.data(mime_type).data()).decode(errors="replace")


def _drop_kind(workspace: Workspace, data: QMimeData, place: Place) -> None:
    edits.add_component(workspace.document, find_kind(_text(data, KIND_TYPE)), place)


def _drop_group(workspace: Workspace, data: QMimeData, place: Place) -> None:
    group = all_groups()[_text(data, GROUP_TYPE)]
    edits.add_fragment(workspace.document, group, place, f"Add {group.title}")


def _drop_fragment(workspace: Workspace, data: QMimeData, place: Place) -> None:
    fragment = layout.complete(design_from_text(data.text()))
    edits.add_fragment(workspace.document, fragment, place, "Paste")


HANDLERS = [
    DropHandler(lambda data: data.hasFormat(KIND_TYPE), _drop_kind),
    DropHandler(lambda data: data.hasFormat(GROUP_TYPE), _drop_group),
    DropHandler(lambda data: data.text().startswith(FRAGMENT_MARK), _drop_fragment),
    DropHandler(lambda data: bool(dropped_files(data)), drop_files),
]


def handler_for(data: QMimeData) -> DropHandler | None:
    return next((handler for handler in HANDLERS if handler.accepts(data)), None)
