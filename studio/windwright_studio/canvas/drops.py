"""What can be dropped or pasted on the canvas."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QMimeData

import windwright
from windwright.design import layout
from windwright.design.groups import all_groups
from windwright.design.kinds import Kind, all_kinds, find_kind
from windwright.files.opening import PROJECT_SUFFIXES
from windwright.files.toml import design_from_text
from windwright_studio import edits, my_parts
from windwright_studio.edits import Place
from windwright_studio.importing.opening import drop_files, dropped_files
from windwright_studio.workspace import Workspace

KIND_TYPE = "application/x-windwright-kind"
GROUP_TYPE = "application/x-windwright-group"
PART_TYPE = "application/x-windwright-part"
FRAGMENT_MARK = "# Windwright components"


class DropHandler(NamedTuple):
    accepts: Callable[[QMimeData], bool]
    drop: Callable[[Workspace, QMimeData, Place], None]
    """May raise a WindwrightError, which is shown to the user."""


def _text(data: QMimeData, mime_type: str) -> str:
    return bytes(data.data(mime_type).data()).decode(errors="replace")


def kind_in(data: QMimeData) -> type[Kind] | None:
    return all_kinds().get(_text(data, KIND_TYPE))


def project_in(data: QMimeData) -> str:
    """The first of some dragged files that is a project or a design, if one is."""
    paths = (url.toLocalFile() for url in data.urls() if url.isLocalFile())
    return next((path for path in paths if path.lower().endswith((*PROJECT_SUFFIXES, ".toml"))), "")


def _drop_kind(workspace: Workspace, data: QMimeData, place: Place) -> None:
    taken = layout.complete(workspace.document.design).layout.values()
    kind = find_kind(_text(data, KIND_TYPE))
    edits.add_component(workspace.document, kind, layout.free_place(place, taken))


def _drop_group(workspace: Workspace, data: QMimeData, place: Place) -> None:
    group = all_groups()[_text(data, GROUP_TYPE)]
    edits.add_fragment(workspace.document, group, place, f"Add {group.title}")


def _drop_part(workspace: Workspace, data: QMimeData, place: Place) -> None:
    file = my_parts.folder() / _text(data, PART_TYPE)
    label = f"Add {my_parts.title_of(file)}"
    edits.add_fragment(workspace.document, windwright.load(file), place, label)


def _drop_fragment(workspace: Workspace, data: QMimeData, place: Place) -> None:
    edits.add_fragment(workspace.document, design_from_text(data.text()), place, "Paste")


HANDLERS = [
    DropHandler(lambda data: data.hasFormat(KIND_TYPE), _drop_kind),
    DropHandler(lambda data: data.hasFormat(GROUP_TYPE), _drop_group),
    DropHandler(lambda data: data.hasFormat(PART_TYPE), _drop_part),
    DropHandler(lambda data: data.text().startswith(FRAGMENT_MARK), _drop_fragment),
    DropHandler(lambda data: bool(dropped_files(data)), drop_files),
]


def handler_for(data: QMimeData) -> DropHandler | None:
    return next((handler for handler in HANDLERS if handler.accepts(data)), None)
