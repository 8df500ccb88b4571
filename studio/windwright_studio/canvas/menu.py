"""The canvas's commands, in the Edit menu and under the right button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence

from windwright_studio import edits
from windwright_studio.canvas import clipboard, drops, tidy
from windwright_studio.canvas.view import Canvas
from windwright_studio.commands import Commands
from windwright_studio.workspace import Workspace

Key = QKeySequence.StandardKey
NOT_PASTED = "Nothing to paste: copy some components first."


def add_commands(
    commands: Commands, workspace: Workspace, canvas: Canvas, rename: Callable[[], None]
) -> None:
    groups = (
        _clipboard(commands, workspace, canvas),
        _selection(commands, workspace, canvas, rename),
        _additions(commands, workspace, canvas),
    )
    for group in groups[:2]:
        for action in group:  # Tables and fields have their own use for these keys.
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        canvas.addActions(group)
    for group in groups[1:]:
        commands.menus["Edit"].insertSeparator(group[0])
    for group in groups:
        canvas.context_menu.addSeparator()
        canvas.context_menu.addActions(group)
    help = "Take a part that you kept out of the list"
    remove = partial(_at_pointer, canvas, canvas.prompts.remove_part)
    commands.add("Edit", "Remove from my parts…", help, remove, "Ctrl+Shift+M")
    follow = partial(_enable, commands.actions, workspace)
    workspace.document.selected.connect(follow)
    workspace.document.changed.connect(follow)
    follow()


def _clipboard(commands: Commands, workspace: Workspace, canvas: Canvas) -> list[QAction]:
    add, document = partial(commands.add, "Edit"), workspace.document

    def paste() -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data and drops.handler_for(data):
            canvas.add(data, canvas.pointer())
        else:
            workspace.tell(NOT_PASTED, failure=True)

    def duplicate() -> None:
        clipboard.duplicate(document)
        canvas.reveal_selection()

    return [
        add("Cut", "Move to the clipboard", partial(clipboard.cut, document), Key.Cut),
        add("Copy", "Copy, with inner wires", partial(clipboard.copy, document), Key.Copy),
        add("Paste", "Add the copied components", paste, Key.Paste),
        add("Duplicate", "Add a copy, with inner wires", duplicate, "Ctrl+D"),
    ]


def _selection(
    commands: Commands, workspace: Workspace, canvas: Canvas, rename: Callable[[], None]
) -> list[QAction]:
    add, document = partial(commands.add, "Edit"), workspace.document

    def delete() -> None:
        edits.delete(document, document.selection)

    def switch() -> None:
        edits.switch(document, document.selection.components)

    actions = [
        add("Select all", "Select everything", partial(clipboard.select_all, document), "Ctrl+A"),
        add("Rename", "Wires and formulas follow", rename, "F2"),
        add("Turn off", "Run as if the selection were not there, or with it", switch, "Ctrl+/"),
        add("Delete", "Delete the selection", delete, Key.Delete, "delete"),
    ]
    actions[-1].setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
    return actions


def _additions(commands: Commands, workspace: Workspace, canvas: Canvas) -> list[QAction]:
    add, prompts = partial(commands.add, "Edit"), canvas.prompts

    def arrange() -> None:
        tidy.tidy(workspace.document)
        canvas.fit()

    search, insert, note, keep = (
        partial(_at_pointer, canvas, ask)
        for ask in (prompts.search, prompts.offer_insertions, prompts.new_note, prompts.keep_part)
    )
    return [
        add("Add component…", "Search for a component to add", search, "Ctrl+K", "search"),
        add("Insert into wire…", "Put a component into the selected wire", insert, "Ctrl+Shift+K"),
        add("Add note", "Write a remark on the canvas", note, "Ctrl+Shift+N", "note"),
        add("Tidy", "Lay everything out along the flow", arrange, "Ctrl+T", "tidy"),
        add("Keep in my parts…", "Keep the selection for other projects", keep, "Ctrl+M", "group"),
    ]


def _at_pointer(canvas: Canvas, prompt: Callable[..., None]) -> None:
    window = canvas.window()
    in_front = window.childAt(canvas.mapTo(window, canvas.rect().center()))
    if not (in_front and canvas.isAncestorOf(in_front)):
        canvas.drawing.document.pointed_at.emit("", "")  # The welcome page makes way for this.
    prompt(canvas.pointer())


def _enable(actions: dict[str, QAction], workspace: Workspace) -> None:
    selection, design = workspace.document.selection, workspace.document.design
    movable = bool(selection.components or selection.notes)
    enabled = dict.fromkeys(("Cut", "Copy", "Duplicate"), movable)
    enabled |= dict.fromkeys(("Turn off", "Keep in my parts"), bool(selection.components))
    enabled |= {"Rename": movable and selection.size == 1, "Delete": selection.size > 0}
    enabled["Insert into wire"] = len(selection.wires) == selection.size == 1
    enabled["Tidy"] = bool(design.components)
    for name, state in enabled.items():
        actions[name].setEnabled(state)
    off = {not edits.is_on(design, name) for name in selection.components} == {True}
    actions["Turn off"].setText("Turn on" if off else "Turn off")
