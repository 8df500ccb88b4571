"""The ways in which a user pins a baseline."""

from PySide6.QtWidgets import QWidget

import windwright
from windwright_studio import dialogs
from windwright_studio.project_files import OPENABLE
from windwright_studio.workspace import Workspace

DESIGN_HELP = "Keep the design as it is now, and show how later changes compare with it"
FILE_HELP = "Compare the design with the one in another file"


def pin_design(workspace: Workspace) -> None:
    workspace.baseline.pin(workspace.document.design, "the design as it was pinned")


def pin_file(workspace: Workspace, parent: QWidget) -> None:
    if path := dialogs.file_to_open(parent, workspace.settings, "Choose a baseline", OPENABLE):
        with workspace.reporting("No baseline"):
            design = workspace.file_work.result_of(
                f"Opening {path.name}…", lambda: windwright.embed(windwright.load(path))
            )
            workspace.baseline.pin(design, path.name)
            workspace.tab_wanted.emit("Compare")
