"""Makes the pictures of the inspector, the import dialog and the Wind page.

With no display: xvfb-run -a -s "-screen 0 1366x768x24" python docs/make_data_screenshots.py
"""

import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from make_screenshots import IMAGES, settle
from PySide6.QtCore import QSettings
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from windwright.records.readers.samples import sample_weather
from windwright_studio import theme
from windwright_studio.app import prepare
from windwright_studio.document import Selection
from windwright_studio.importing.dialog import ImportDialog
from windwright_studio.inspector.pages import SitePage
from windwright_studio.window import MainWindow
from windwright_studio.worker import Worker


def picture(window: MainWindow, part: QWidget) -> QPixmap:
    settle(window)
    while any(worker.busy for worker in window.findChildren(Worker)):
        settle(window)
    return part.grab()


def inspector_pages(window: MainWindow) -> QPixmap:
    pages = []
    for example, name in (("five-stores", "battery"), ("ranch-water", "windpump")):
        window.files.open(f"example:{example}")
        window.workspace.document.select(Selection.of(name))
        pages.append(picture(window, window.inspector))
    window.inspector.show_parameter("site")
    assert isinstance(window.inspector.page, SitePage)
    window.inspector.page.links["Monthly wind"].click()
    pages.insert(1, picture(window, window.inspector))
    window.workspace.document.history.undo()
    width = pages[0].width() + 2
    sheet = QPixmap(len(pages) * width - 2, pages[0].height())
    sheet.fill(QColor(theme.current().border))
    with QPainter(sheet) as painter:
        for place, page in enumerate(pages):
            painter.drawPixmap(place * width, 0, page)
    return sheet


def write_mast(path: Path) -> None:
    """Two months of a sample year as a logger might give them, with a gap and a stuck sensor."""
    speeds = sample_weather("sand-point").columns["wind_speed"][: 59 * 24] * 3.6
    speeds[900:930] = speeds[900]
    rows = (
        f"{datetime(2025, 1, 1) + timedelta(hours=hour):%d.%m.%Y %H:%M};{speed:.1f}"
        for hour, speed in enumerate(speeds)
        if not 400 <= hour < 440
    )
    path.write_text("\n".join(["Time;Wind speed 30 m (km/h)", *rows]))


def take_pictures(window: MainWindow, folder: Path) -> None:
    window.resize(1366, 768)
    window.show()
    window.start("example:island-village")
    window.results.turn_to("Wind")
    picture(window, window.results).save(str(IMAGES / "wind.png"))
    write_mast(folder / "mast.csv")
    dialog = ImportDialog(window.workspace, folder / "mast.csv")
    dialog.show()
    picture(window, dialog).save(str(IMAGES / "import.png"))
    dialog.reject()
    inspector_pages(window).save(str(IMAGES / "inspector.png"))
    window.close()


if __name__ == "__main__":
    prepare(QApplication([]))
    with tempfile.TemporaryDirectory() as scratch:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, scratch)
        take_pictures(MainWindow(), Path(scratch))
