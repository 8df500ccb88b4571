"""The Help menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

import windwright
from windwright_studio.commands import Commands
from windwright_studio.document import Document
from windwright_studio.workspace import Workspace

if TYPE_CHECKING:
    from windwright_studio.manual.viewer import Manual

TUTORIAL, TUTORIAL_HELP = "tutorial.md", "Draw, cost and size a village grid in ten minutes"
ABOUT = (
    f"Windwright {windwright.__version__}: wind power systems with storage. MIT licence.\n"
    "It uses Qt and PySide6, © The Qt Company and others, under the GNU LGPL 3. "
    "Help > Licences says more."
)


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    add, show = partial(commands.add, "Help"), partial(open_manual, window)

    def explain() -> None:
        show(_topic(workspace.document))

    def close() -> None:
        if manual := window.findChild(QWidget, "manual"):
            manual.close()

    workspace.closing.connect(close)
    add("Manual", "Its contents, and a search. It needs no network", show, "Shift+F1")
    add("Help on the selection", "The selected component's page of the manual", explain, "F1")
    add("Tutorial", TUTORIAL_HELP, partial(show, TUTORIAL))
    add("Using the canvas", "Mouse and keys", partial(show, "canvas.md"))
    add("Component reference", "Every parameter and result", partial(show, "components.md"))
    commands.menus["Help"].addSeparator()
    add("Licences", "Of Windwright and its libraries", partial(show, "offline.md#licences"))
    add("About Windwright", "Its version", partial(workspace.tell, ABOUT))


def open_manual(window: QWidget, address: str = "") -> "Manual":
    """At an address such as ``costs.md#salvage``, or else where it was left."""
    from windwright_studio.manual import pages, viewer  # Most sittings never need them.

    manual = window.findChild(viewer.Manual) or viewer.Manual(window)
    manual.open(address or manual.reader.address or pages.HOME)
    return manual


def _topic(document: Document) -> str:
    from windwright_studio.manual import pages

    selection = document.selection
    kinds = {document.design.components[name].kind for name in selection.components}
    if len(kinds) == 1:
        return pages.kind_address(kinds.pop())
    if kinds:
        return pages.REFERENCE
    return f"{pages.REFERENCE}#wires" if selection.wires else pages.HOME
