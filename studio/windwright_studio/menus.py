"""What each menu offers."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

import windwright
from windwright.files.examples import EXAMPLE_PREFIX
from windwright_studio import display_units, theme
from windwright_studio.canvas import menu as canvas_menu
from windwright_studio.canvas.view import Canvas
from windwright_studio.commands import Commands
from windwright_studio.inspector.inspector import Inspector
from windwright_studio.project_files import ProjectFiles
from windwright_studio.widgets import menu_text, sentence, tip
from windwright_studio.workspace import Workspace

Key = QKeySequence.StandardKey
ZOOM_STEP = 1.25


def file_menu(commands: Commands, files: ProjectFiles) -> None:
    add, menu = partial(commands.add, "File"), commands.menus["File"]
    add("New", "Start an empty project", files.new, Key.New, "new")
    add("Open…", "Open a project or a design", files.choose_and_open, Key.Open, "open")
    recent, examples = menu.addMenu("Open recent"), menu.addMenu("Examples")
    commands.menus.update({"Open recent": recent, "Examples": examples})
    menu.aboutToShow.connect(partial(_list_recent, recent, files))
    for name in windwright.examples():
        title = sentence(name.replace("-", " "))
        action = examples.addAction(title, partial(files.open, EXAMPLE_PREFIX + name))
        action.setToolTip(tip("Open this example, to change as you like"))
    examples.setToolTipsVisible(True)
    menu.addSeparator()
    add("Save", "Save the project", files.save, Key.Save, "save")
    add("Save as…", "Save the project under another name", files.save_as, "Ctrl+Shift+S")


def _list_recent(menu: QMenu, files: ProjectFiles) -> None:
    menu.clear()
    for path in map(Path, files.recent()):
        menu.addAction(menu_text(f"{path.name}  ({path.parent})"), partial(files.open, str(path)))
    menu.setEnabled(not menu.isEmpty())


def history_menu(commands: Commands, workspace: Workspace) -> None:
    add, history = partial(commands.add, "Edit"), workspace.document.history
    undo = add("Undo", "Take back the last change", history.undo, Key.Undo, "undo")
    redo = add("Redo", "Make that change again", history.redo, Key.Redo, "redo")
    commands.menus["Edit"].addSeparator()

    def follow() -> None:
        undo.setEnabled(history.canUndo())
        redo.setEnabled(history.canRedo())
        undo.setText(menu_text(f"Undo: {history.undoText()}".removesuffix(": ")))
        redo.setText(menu_text(f"Redo: {history.redoText()}".removesuffix(": ")))

    history.indexChanged.connect(follow)
    workspace.closing.connect(partial(history.blockSignals, True))
    follow()


def selection_menu(
    commands: Commands, workspace: Workspace, canvas: Canvas, inspector: Inspector
) -> None:
    def rename() -> None:
        in_inspector = inspector.isVisible() and workspace.document.selection.components
        (inspector.rename if in_inspector else canvas.retype)()

    canvas_menu.add_commands(commands, workspace, canvas, rename)


def view_menu(commands: Commands, workspace: Workspace, canvas: Canvas) -> None:
    add = partial(commands.add, "View")
    add("Zoom in", "Look closer", partial(canvas.zoom, ZOOM_STEP), Key.ZoomIn)
    add("Zoom out", "See more", partial(canvas.zoom, 1 / ZOOM_STEP), Key.ZoomOut)
    commands.actions["Zoom in"].setShortcuts(
        [*QKeySequence.keyBindings(Key.ZoomIn), QKeySequence("Ctrl+=")]
    )
    add("Actual size", "Zoom to 100%", canvas.actual_size, "Ctrl+9")
    add("Fit", "Show the whole design", canvas.fit, "Ctrl+0", "fit")

    def switch_lines() -> None:
        canvas.drawing.show_readings(lines.isChecked())

    help = "Draw a dotted line to each formula from what it reads"
    lines = add("Formula lines", help, switch_lines, "Ctrl+Shift+F", checked=True)
    commands.menus["View"].addSeparator()

    def switch() -> None:
        chosen = theme.DARK if dark.isChecked() else theme.LIGHT
        workspace.settings.setValue("theme", chosen.name)
        theme.apply(chosen)

    is_dark = theme.current() is theme.DARK
    dark = add("Dark theme", "Light text on dark", switch, "Ctrl+Shift+D", checked=is_dark)

    def switch_units() -> None:
        system = display_units.US if us.isChecked() else display_units.METRIC
        workspace.settings.setValue("units", system)
        display_units.choose(system)

    display_units.choose(str(workspace.settings.value("units")))
    help = "Show feet, mph, gallons and °F. The design keeps its own units"
    is_us = display_units.current() == display_units.US
    us = add("US units", help, switch_units, "F9", checked=is_us)
    commands.menus["View"].addSeparator()


def run_menu(commands: Commands, workspace: Workspace, inspector: Inspector) -> None:
    add, simulation = partial(commands.add, "Run"), workspace.simulation

    def switch() -> None:
        simulation.set_live(live.isChecked())

    add("Run", "Run the design now", simulation.run, "F5", "run")
    stop = add("Stop", "Stop the run", simulation.stop, "Shift+F5", "stop")
    live = add("Live", "Run again after every change", switch, "Ctrl+L", "live", checked=True)
    commands.menus["Run"].addSeparator()
    show = inspector.show_parameter
    add("Site", "Choose the weather", partial(show, "site", "weather"), "Ctrl+1", "site")
    add("Period", "Set the run's length and step", partial(show, "run"), "Ctrl+2", "period")
    add("Economics", "Set the terms of costs", partial(show, "economics"), "Ctrl+3", "economics")
    stop.setEnabled(False)
    simulation.changed.connect(lambda: stop.setEnabled(simulation.running))
