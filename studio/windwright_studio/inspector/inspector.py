"""The inspector: a tab for the selection, and one for each section of the design."""

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QTabBar, QWidget

from windwright import Design
from windwright.components.base import Component
from windwright.components.characteristic import Characteristic
from windwright.results.characteristics import characteristics
from windwright.studies.standing import same_system
from windwright_studio import display_units
from windwright_studio.insight import reraise
from windwright_studio.inspector.binding import Owner, schema_of
from windwright_studio.inspector.component_page import ComponentPage
from windwright_studio.inspector.form import Field
from windwright_studio.inspector.pages import (
    OwnerPage,
    Page,
    ProjectPage,
    SitePage,
    WirePage,
)
from windwright_studio.widgets import column, discard, label
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace

TABS = {"": "Selection", "site": "Site", "run": "Period", "economics": "Economics"}
SETTLING_MILLISECONDS = 30
GENERAL_HELP = "A field takes other units, such as 18 mph or 20%, and formulas that start with =."


class Inspector(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.setProperty("role", "sheet")
        self.setMinimumWidth(320)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        for title in TABS.values():
            self.tabs.addTab(title)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.viewport().setBackgroundRole(self.palette().ColorRole.Base)
        self.help = label(GENERAL_HELP, "help", wrap=True)
        self.help.setMinimumHeight(58)
        column(self.tabs, self._scroll, self.help, on=self, gap=0)
        self.page: Page = ProjectPage(workspace)
        # Pages come and go inside one holder, since each change of parent styles them anew.
        holder = QWidget()
        self._pages = column(self.page, on=holder)
        self._scroll.setWidget(holder)
        self._subject: object = None
        self._unfolded: set[str] = set()
        self._plotted: Design | None = None
        self._curves: list[Characteristic] = []
        self.worker = Worker(self)
        self.worker.finished.connect(self._show_curves)
        self.worker.failed.connect(reraise)
        workspace.closing.connect(self.worker.close)
        display_units.events().changed.connect(self._change_units)
        self.tabs.currentChanged.connect(self._follow)
        self._document.changed.connect(self._follow)
        self._document.selected.connect(self._show_selection)
        self._document.pointed_at.connect(self.show_parameter)
        workspace.simulation.changed.connect(self._follow)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._explain)
        self._follow()

    def sizeHint(self) -> QSize:
        return QSize(330, 500)

    def show_parameter(self, owner: str, parameter: str = "") -> None:
        """Turn to a section, or else to the selection, and go to one of its fields."""
        self.tabs.setCurrentIndex(list(TABS).index(owner) if owner in TABS else 0)
        if (form := self.page.form) and parameter in form.fields:
            form.unfold(parameter)
            form.fields[parameter].editor.open()
            self._scroll_to(form.fields[parameter])

    def rename(self) -> None:
        self.tabs.setCurrentIndex(0)
        if isinstance(self.page, ComponentPage):
            self.page.name.setFocus()
            self.page.name.selectAll()

    def _show_selection(self) -> None:
        if self._document.selection.owners:
            self.tabs.setCurrentIndex(0)
        self._follow()

    def _owner(self) -> Owner | None:
        if section := list(TABS)[self.tabs.currentIndex()]:
            return section
        owners = self._document.selection.owners
        return next(iter(owners)) if len(owners) == 1 else None

    def _follow(self) -> None:
        """A page lasts as long as its subject, so that focus and typing outlive each rerun."""
        owner = self._owner()
        subject = None if owner is None else (owner, schema_of(self._document.design, owner))
        if subject != self._subject:
            self._subject = subject
            self._turn_to(self._page_for(owner))
        self.page.refresh()
        self._ask_for_curves()

    def _ask_for_curves(self) -> None:
        """They may need the weather to be read, so a worker draws them up."""
        page, design = self.page, self._document.design
        if not isinstance(page, ComponentPage):
            return
        plots = getattr(page.schema, "characteristics", None) not in (
            None,
            Component.characteristics,
        )
        if plots and not (self._plotted and same_system(self._plotted, design)):
            self._plotted, name = design, str(page.owner)
            self.worker.submit(lambda task: characteristics(design, name))

    def _show_curves(self, curves: list[Characteristic]) -> None:
        """A mistake in passing leaves the plots, and so the fields under them, in place."""
        wrong = any(each.severity == "error" for each in self._document.resolution.problems)
        if isinstance(self.page, ComponentPage) and (curves or not wrong):
            self._curves = curves
            self.page.behaviour.show_curves(curves)

    def _change_units(self) -> None:
        self._follow()
        self._show_curves(self._curves)

    def _scroll_to(self, part: QWidget) -> None:
        """No further than brings it into sight, once the layout has made room for it."""

        def scroll() -> None:
            if not self.page.isAncestorOf(part):
                return
            bar, top = self._scroll.verticalScrollBar(), part.mapTo(self.page, QPoint()).y()
            least = top + part.height() - self._scroll.viewport().height()
            bar.setValue(min(max(bar.value(), least), top - 6))

        QTimer.singleShot(SETTLING_MILLISECONDS, part, scroll)

    def _page_for(self, owner: Owner | None) -> Page:
        if owner is None:
            return ProjectPage(self._workspace)
        if isinstance(owner, int):
            return WirePage(self._workspace, owner)
        if owner == "site":
            return SitePage(self._workspace, owner)
        return (OwnerPage if owner in TABS else ComponentPage)(self._workspace, owner)

    def _turn_to(self, page: Page) -> None:
        old, self.page = self.page, page
        self.worker.cancel()
        self._plotted, self._curves = None, []
        opened = {title for title, fold in old.folds().items() if fold.button.isChecked()}
        self._unfolded = self._unfolded - old.folds().keys() | opened
        for title in self._unfolded & page.folds().keys():
            page.folds()[title].button.setChecked(True)
        page.sought.connect(self._scroll_to)
        discard(old)
        self._pages.addWidget(page)
        page.refresh()
        page.show()
        self._scroll.verticalScrollBar().setValue(0)

    def _explain(self, _: QWidget | None, focused: QWidget | None) -> None:
        fields = self.page.findChildren(Field) if focused else []
        around = [field for field in fields if focused and field.isAncestorOf(focused)]
        self.help.setText(around[-1].help if around else GENERAL_HELP)
