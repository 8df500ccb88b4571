"""The main window. It only assembles the parts."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow

from windwright_studio import icons, menus, theme
from windwright_studio.autosave import Autosave, RecoveryBar
from windwright_studio.banner import Banner
from windwright_studio.canvas.view import Canvas
from windwright_studio.commands import Commands
from windwright_studio.docks import Docks
from windwright_studio.error_log import ErrorLog
from windwright_studio.importing import menu as import_menu
from windwright_studio.inspector.inspector import Inspector
from windwright_studio.manual import menu as manual_menu
from windwright_studio.palette import Palette
from windwright_studio.panels.results import Results
from windwright_studio.project_files import ProjectFiles
from windwright_studio.report import menu as report_menu
from windwright_studio.status import RunStatus
from windwright_studio.studies import menu as studies_menu
from windwright_studio.welcome import Welcome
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
        self.setCentralWidget(self.canvas)
        self.banner, self.status = Banner(self.canvas), RunStatus(workspace)
        self.files, self.commands = ProjectFiles(workspace, self), Commands(self)
        self.autosave, self.log = Autosave(workspace, self.files), ErrorLog(workspace)
        self.recovery = RecoveryBar(workspace, self.autosave)
        self.welcome = Welcome(workspace, self.files, self)
        self.docks = Docks(self, self.commands.menus["View"], workspace.settings)
        self.setWindowIcon(icons.ui_icon("windwright"))
        self._add_commands()
        self._arrange()
        self.library.chosen.connect(self.canvas.add)
        self.canvas.project_dropped.connect(self._open, Qt.ConnectionType.QueuedConnection)
        workspace.told.connect(self.banner.say)
        self.welcome.left.connect(self.canvas.setFocus)
        self.log.caught.connect(self.autosave.keep)
        document = workspace.document
        document.changed.connect(self.banner.hide)
        for signal in (document.opened, document.saved, document.history.cleanChanged):
            signal.connect(self._show_title)
        self._show_title()

    def start(self, source: str | None = None) -> None:
        """The slow part of starting, for when the window is already on the screen."""
        self.recovery.look()
        self.results.load_panels()
        if source:
            self.files.open(source)
        if not self.workspace.simulation.running:
            self.workspace.simulation.run()
        if self.welcome.isHidden():
            self.canvas.setFocus()

    def _add_commands(self) -> None:
        commands, workspace = self.commands, self.workspace
        menus.file_menu(commands, self.files)
        import_menu.add_commands(commands, workspace, self)
        report_menu.add_commands(commands, workspace, self)
        commands.menus["File"].addSeparator()
        commands.add("File", "Welcome page", "New, recent and examples", self.welcome.present)
        commands.add("File", "Quit", "Close Windwright", self.close, "Ctrl+Q")
        menus.history_menu(commands, workspace)
        menus.selection_menu(commands, workspace, self.canvas, self.inspector)
        menus.view_menu(commands, workspace, self.canvas)
        menus.run_menu(commands, workspace, self.inspector)
        studies_menu.add_commands(commands, workspace, self)
        manual_menu.add_commands(commands, workspace, self)
        commands.add("Help", "Show the log", "The details of unexpected errors", self.log.show)
        commands.add_tools("New", "Open", "Save")
        commands.add_tools("Undo", "Redo", "Delete")
        commands.add_tools("Fit", "Tidy", "Add note")
        commands.add_tools("Site", "Period", "Economics", labelled=True)
        commands.add_tools("Run", "Stop", "Live", labelled=True)
        commands.add_tools("Report", labelled=True)
        commands.toolbar.addWidget(self.status)

    def _arrange(self) -> None:
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.docks.add("Components", self.library, Area.LeftDockWidgetArea)
        self.docks.add("Inspector", self.inspector, Area.RightDockWidgetArea)
        self.docks.add("Results", self.results, Area.BottomDockWidgetArea)
        self.resize(self.screen().availableSize().boundedTo(FIRST_SIZE))
        self.addToolBarBreak()
        self.addToolBar(self.recovery)
        self.docks.restore()
        self.recovery.hide()
        help = "Put the list, the inspector and the results back"
        enlarge = partial(self.docks.enlarge, self.results)
        action = self.commands.add(
            "View", "Enlarge the results", "Make them tall, or low again", enlarge, "F11", "enlarge"
        )
        self.results.corner.setDefaultAction(action)
        self.commands.add("View", "Reset the panes", help, self.docks.reset)

    def _open(self, source: str) -> None:
        self.files.open(source)

    def _show_title(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{document.name}[*] – Windwright")
        self.setWindowModified(document.modified)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.docks.remember()
        self.hide()  # A compilation cannot be interrupted, and need not be watched.
        self.workspace.closing.emit()
