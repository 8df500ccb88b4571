"""Messages, said in place over the canvas."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QFrame, QToolButton, QWidget

from windwright_studio import icons, theme
from windwright_studio.widgets import label, restyle, row, tip

LONGEST = 700
NEWS_MILLISECONDS = 4000


class Banner(QFrame):
    """News fades. A failure stays until it is closed, or the user has moved on."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over.parentWidget())  # So that it can also lie over the welcome page.
        self.setProperty("role", "banner")
        self._over, self._sign = over, label()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        close = QToolButton()
        close.setIcon(icons.ui_icon("close"))
        close.setToolTip(tip("Dismiss"))
        close.clicked.connect(self.hide)
        row(self._sign, self.text, close, on=self, margin=7, gap=8).setStretch(1, 1)
        self._timer = QTimer(self, singleShot=True, interval=NEWS_MILLISECONDS)
        self._timer.timeout.connect(self.hide)
        over.installEventFilter(self)
        self.hide()

    def say(self, message: str, failure: bool) -> None:
        colours = theme.current()
        sign = ("error", colours.error) if failure else ("good", colours.good)
        self._sign.setPixmap(icons.ui_icon(*sign).pixmap(18))
        self.text.setText(message if len(message) <= LONGEST else f"{message[:LONGEST]}…")
        restyle(self, "wrong", failure)
        (self._timer.stop if failure else self._timer.start)()
        self._place()
        self.show()
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            self._place()
        return False

    def _place(self) -> None:
        wanted = self.text.fontMetrics().size(0, self.text.text()).width() + 100
        width = min(wanted, self._over.width() - 24, 680)
        left = self._over.x() + (self._over.width() - width) // 2
        self.setGeometry(left, self._over.y() + 10, width, self.heightForWidth(width))
