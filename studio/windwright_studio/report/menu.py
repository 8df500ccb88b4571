"""The commands for reports and exports. What they need is loaded when they are first used."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from windwright_studio import dialogs
from windwright_studio.canvas.picture import Picture
from windwright_studio.commands import Commands
from windwright_studio.workspace import Workspace


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    commands.menus["File"].addSeparator()
    for text, help, run, keys in (
        ("Report…", "A document to hand to a client, as PDF or a web page", _report, "Ctrl+P"),
        ("Export to Excel…", "The inputs, results and series as a workbook", _workbook, ""),
        ("Export series or a table…", "Any series or table as CSV, or a chart", _extract, ""),
        ("Export the diagram…", "The drawing as a PNG or SVG picture", _diagram, ""),
    ):
        carry_out = partial(_if_drawn, run, workspace, window)
        commands.add("File", text, help, carry_out, keys, "report" if keys else "")


def _if_drawn(
    run: Callable[[Workspace, QWidget], None], workspace: Workspace, window: QWidget
) -> None:
    if workspace.document.design.components:
        with workspace.reporting():
            run(workspace, window)
    else:
        workspace.tell("There is nothing to report yet. Add some components, or open an example.")


def _report(workspace: Workspace, window: QWidget) -> None:
    from windwright_studio.report.dialog import ReportDialog

    shown = [each for each in window.findChildren(ReportDialog) if each.isVisible()]
    dialog = shown[0] if shown else ReportDialog(workspace)
    dialog.show()
    dialog.activateWindow()


def _workbook(workspace: Workspace, window: QWidget) -> None:
    from windwright_studio.report.dialog import KINDS
    from windwright_studio.report.source import Export, Source, settings_of

    name = f"{workspace.document.name}.xlsx"
    if path := dialogs.file_to_save(window, workspace.settings, "Export", name, KINDS["xlsx"]):
        Export(workspace, path, partial(Source(workspace).report, settings_of(workspace)))


def _extract(workspace: Workspace, window: QWidget) -> None:
    from windwright_studio.report.extracts import ExtractDialog

    ExtractDialog(workspace).show()


def _diagram(workspace: Workspace, window: QWidget) -> None:
    from windwright_studio.report import pictures

    document, outcome = workspace.document, workspace.simulation.current
    name = f"{document.name}.png"
    if path := dialogs.file_to_save(window, workspace.settings, "Export", name, pictures.KINDS):
        picture = Picture(document.design, outcome.result if outcome else None)
        paint = partial(picture.paint, area=QRectF(QPointF(), picture.size))
        pictures.save_painting(path, picture.size.toSize(), paint, QColor("white"))
        workspace.tell(f"Saved {path}")
