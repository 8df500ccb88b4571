"""The commands of studies and of the baseline."""

from functools import partial

from PySide6.QtWidgets import QWidget

from windwright_studio.commands import Commands
from windwright_studio.panels.results import Results
from windwright_studio.studies import edits, pickers, pinning
from windwright_studio.studies.room import dock_of
from windwright_studio.workspace import Workspace


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    workspace.tab_wanted.connect(partial(_turn_to, window))
    workspace.studies.chosen.connect(partial(_turn_to, window, "Studies"))
    _study_commands(commands, workspace)
    _baseline_commands(commands, workspace, window)


def _turn_to(window: QWidget, title: str) -> None:
    results = window.findChild(Results)
    if results and results.panels and (dock := dock_of(results)):
        dock.show()
        results.turn_to(title)


def _study_commands(commands: Commands, workspace: Workspace) -> None:
    add, menu, studies = partial(commands.add, "Run"), commands.menus["Run"], workspace.studies
    menu.addSeparator()
    show = partial(workspace.tab_wanted.emit, "Studies")
    add("Studies", "Size the design, or see how sure its results are", show, "Ctrl+4")
    commands.menus["New study"] = kinds = pickers.submenu(menu, "New study")
    pickers.fill_with_kinds(kinds, partial(edits.add, workspace))
    run = add("Run the study", "Run the chosen study", partial(edits.run, workspace), "Ctrl+F5")
    cancel = add("Cancel the study", "Stop, and keep the rows that have finished", studies.cancel)

    def follow() -> None:
        run.setEnabled(bool(studies.in_hand) and not studies.running)
        cancel.setEnabled(bool(studies.running))

    studies.changed.connect(follow)
    workspace.document.changed.connect(follow)
    follow()


def _baseline_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    add, baseline = partial(commands.add, "Run"), workspace.baseline
    commands.menus["Run"].addSeparator()
    pin = add(
        "Pin as baseline", pinning.DESIGN_HELP, partial(pinning.pin_design, workspace), "Ctrl+B"
    )
    add("Baseline from a file…", pinning.FILE_HELP, partial(pinning.pin_file, workspace, window))
    clear = add("Clear the baseline", "Stop comparing", baseline.unpin)

    def follow() -> None:
        pin.setEnabled(bool(workspace.document.design.components))
        clear.setEnabled(baseline.pinned is not None)

    baseline.changed.connect(follow)
    workspace.document.changed.connect(follow)
    follow()
