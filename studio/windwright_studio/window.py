"""The main window. It only assembles the parts."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from windwright_studio import icons, menus, theme
from windwright_studio.banner import Banner
from windwright_studio.canvas.view import Canvas
from windwright_studio.commands import Commands
from windwright_studio.inspector.inspector import Inspector
from windwright_studio.palette import Palette
from windwright_studio.panels.results import Results
from windwright_studio.project_files import ProjectFiles
from windwright_studio.status import RunStatus
from windwright_studio.workspace import Workspace

Area = Qt.DockWidgetArea
FIRST_SIZE = QSize(1600, 960)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        theme.apply(theme.THEMES.get(str(workspace.settings.value("theme")), theme.LIGHT))
        self.canvas, self.library = Canvas(workspace), Palette()
        self.inspector, self.results = Inspector(workspace), Results(workspace)
        self.banner, self.status = Banner(self.canvas), RunStatus(workspace.simulation)
        self.files, self.commands = ProjectFiles(workspace, self), Commands(self)
        self.setWindowIcon(icons.ui_icon("windwright"))
        self._add_commands()
        self._arrange()
        self.library.chosen.connect(self.canvas.add)
        workspace.told.connect(self.banner.say)
        document = workspace.document
        document.changed.connect(self.banner.hide)
        for signal in (document.opened, document.saved, document.history.cleanChanged):
            signal.connect(self._show_title)
        self._show_title()

    def start(self, source: str | None = None) -> None:
        """The slow part of starting, for when the window is already on the screen."""
        self.results.load_panels()
        if source:
            self.files.open(source)
        if not self.workspace.simulation.running:
            self.workspace.simulation.run()
        self.canvas.setFocus()

    def add_dock(self, title: str, widget: QWidget, area: Qt.DockWidgetArea) -> None:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(widget)
        dock.setTitleBarWidget(QWidget())  # The screens are small, and each part speaks for itself.
        self.addDockWidget(area, dock)
        self.commands.menus["View"].addAction(dock.toggleViewAction())

    def _add_commands(self) -> None:
        commands, workspace = self.commands, self.workspace
        menus.file_menu(commands, self.files)
        commands.menus["File"].addSeparator()
        commands.add("File", "Quit", "Close Windwright", self.close, "Ctrl+Q")
        menus.history_menu(commands, workspace)
        menus.selection_menu(commands, workspace, self.canvas, self.inspector)
        menus.view_menu(commands, workspace, self.canvas)
        menus.run_menu(commands, workspace, self.inspector)
        menus.help_menu(commands, workspace)
        commands.add_tools("New", "Open", "Save")
        commands.add_tools("Undo", "Redo", "Delete", "Fit")
        commands.add_tools("Site", "Period", "Economics", labelled=True)
        commands.add_tools("Run", "Stop", "Live", labelled=True)
        commands.toolbar.addWidget(self.status)

    def _arrange(self) -> None:
        self.setCentralWidget(self.canvas)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.add_dock("Components", self.library, Area.LeftDockWidgetArea)
        self.add_dock("Inspector", self.inspector, Area.RightDockWidgetArea)
        self.add_dock("Results", self.results, Area.BottomDockWidgetArea)
        self.resize(self.screen().availableSize().boundedTo(FIRST_SIZE))
        settings = self.workspace.settings
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        if isinstance(docks := settings.value("docks"), QByteArray):
            self.restoreState(docks)

    def _show_title(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{document.name}[*] – Windwright")
        self.setWindowModified(document.modified)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.workspace.settings.setValue("geometry", self.saveGeometry())
        self.workspace.settings.setValue("docks", self.saveState())
        self.hide()  # A compilation cannot be interrupted, and need not be watched.
        self.workspace.closing.emit()
