"""The ways to the import dialog: a command, a field's file picker, and a drop on the canvas."""

from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QWidget

from windwright.design.layout import NODE_HEIGHT, NODE_WIDTH
from windwright.errors import FileError
from windwright.files.opening import PROJECT_SUFFIXES
from windwright_studio import dialogs
from windwright_studio.edits import Place
from windwright_studio.inspector.binding import Binding
from windwright_studio.workspace import Workspace

FILTER = (
    "Data files (*.csv *.txt *.tsv *.dat *.epw *.tm2 *.srw *.xlsx *.xml *.json *.wtg *.pow "
    "*.gz *.zip)"
    ";;All files (*)"
)
MOST_DROPPED = 5


def choose_file(parent: QWidget, workspace: Workspace, wanted: Binding | None = None) -> None:
    """For a parameter; or else for the selected component, if the file suits it."""
    title = f"Choose a file for {wanted.path}" if wanted else "Import weather, a load or a curve"
    if path := dialogs.file_to_open(parent, workspace.settings, title, FILTER):
        selected = sorted(workspace.document.selection.components)
        open_dialog(workspace, path, wanted, selected[0] if len(selected) == 1 else "")


def open_dialog(
    workspace: Workspace,
    path: Path,
    wanted: Binding | None = None,
    node: str = "",
    place: Place | None = None,
) -> None:
    from windwright_studio.importing.dialog import ImportDialog  # It loads pyqtgraph.

    ImportDialog(workspace, path, wanted, node, place).show()


def dropped_files(data: QMimeData) -> list[Path]:
    paths = (Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile())
    return [path for path in paths if path.suffix.lower() not in (*PROJECT_SUFFIXES, ".toml")]


def drop_files(workspace: Workspace, data: QMimeData, place: Place) -> None:
    if len(paths := dropped_files(data)) > MOST_DROPPED:
        raise FileError(f"Each file is checked in turn, so drop {MOST_DROPPED} at most.")
    under = (
        name
        for name, (x, y) in reversed(workspace.document.design.layout.items())
        if abs(x - place[0]) <= NODE_WIDTH / 2 and abs(y - place[1]) <= NODE_HEIGHT / 2
    )
    node = next(under, "")
    for path in paths:
        open_dialog(workspace, path, node=node, place=place)
