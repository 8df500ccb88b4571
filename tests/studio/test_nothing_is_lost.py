import errno
import os
import subprocess
import sys
import threading

import pytest
from PySide6.QtWidgets import QMessageBox

import windwright
from windwright_studio.recovery import Origin, RecoveryCopy, abandoned
from windwright_studio.worker import Worker

Button = QMessageBox.StandardButton
DOOMED = """
import sys
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from windwright_studio.window import MainWindow

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
application, window = QApplication([]), MainWindow()
window.workspace.simulation.set_live(False)
window.files.open(sys.argv[2])
with window.workspace.document.editing("Enlarge") as draft:
    draft.design.set("battery.capacity", 777)
QTimer.singleShot(120_000, application.quit)
application.exec()
"""


def kept(user):
    """The design in the window's recovery copy, once that is written."""
    user.window.autosave.keep()
    worker = user.window.autosave.findChild(Worker)
    user.until(lambda: not worker.busy)  # An earlier copy may be there already.
    return windwright.load(user.window.autosave.copy.file)


def abandon(user, design):
    copy = RecoveryCopy(user.window.autosave.root)
    copy.write(design, Origin("farm"))
    copy.release()
    return copy


@pytest.fixture
def full_disk(monkeypatch):
    def refuse(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    return lambda: monkeypatch.setattr(os, "fsync", refuse)


def test_work_comes_back_from_a_killed_program_but_not_from_a_living_one(user, tmp_path):
    file, bar, root = tmp_path / "mine.h5", user.window.recovery, user.window.autosave.root
    windwright.save(file, windwright.load("example:island-village"))
    with subprocess.Popen([sys.executable, "-c", DOOMED, tmp_path, file]) as other:
        try:
            user.until(lambda: any(root.glob("*/design.h5")))
            bar.look()
            assert not bar.isVisible()
        finally:
            other.kill()
    bar.look()
    assert bar.isVisible()
    assert "mine" in bar.text.text()
    assert bar.sizeHint().height() < 50
    assert not list(abandoned(root)), "a second window would offer it too"

    bar.buttons["Recover"].click()
    assert user.design.get("battery.capacity") == 777
    assert user.window.isWindowModified()
    assert windwright.load(file).get("battery.capacity") == 300
    assert any(root.glob("*/design.h5")), "a second crash would lose it"
    user.command("Save")
    assert windwright.load(file).get("battery.capacity") == 777
    user.until(lambda: not any(root.glob("*/design.h5")))


@pytest.mark.parametrize(("answer", "stays"), [("Later", True), ("Discard", False)])
def test_an_offer_can_wait_or_be_refused(user, answer, stays):
    abandon(user, windwright.Design(title="Farm"))
    user.window.recovery.look()
    user.window.recovery.buttons[answer].click()
    assert not user.window.recovery.isVisible()
    user.window.recovery.look()
    assert user.window.recovery.isVisible() == stays


def test_a_design_that_names_a_missing_file_is_recovered_too(user):
    abandon(user, windwright.Design(title="Farm", site={"weather": {"file": "gone.csv"}}))
    user.window.recovery.look()
    user.window.recovery.buttons["Recover"].click()
    assert user.design.title == "Farm"


def test_a_damaged_copy_is_named_and_not_deleted(user):
    copy = abandon(user, windwright.Design())
    copy.file.write_bytes(b"")
    user.window.recovery.look()
    user.window.recovery.buttons["Recover"].click()
    assert "Not recovered" in user.message
    assert copy.file


def test_closing_during_a_run_leaves_nothing_behind(village):
    village.command("Period")
    village.type("duration", "150 years")
    village.type("step", "1 min")
    assert kept(village).run == village.design.run
    assert village.simulation.running
    village.will_answer(Button.Discard)
    assert village.window.close()
    assert not [thread for thread in threading.enumerate() if thread.name == "job"]
    assert not list(village.window.autosave.root.iterdir())


def test_an_unexpected_error_is_told_and_logged_and_the_design_stays(user, monkeypatch):
    user.drop("battery", 0, 0)
    monkeypatch.setattr(sys, "excepthook", user.window.log.report)
    user.window.commands.add("Help", "Fail", "It divides by zero", lambda: 1 / 0)
    user.command("Fail")
    assert "ZeroDivisionError" in user.message
    assert str(user.window.log.path) in user.message
    assert "1 / 0" in user.window.log.path.read_text()
    assert kept(user) == user.design
    assert "battery" in user.design.components


@pytest.mark.parametrize(
    ("answer", "replaced"), [(Button.Cancel, False), (Button.Save, False), (Button.Yes, True)]
)
def test_a_file_that_another_has_changed_is_asked_about(user, tmp_path, answer, replaced):
    file, aside = tmp_path / "shared.h5", tmp_path / "aside.h5"
    user.window.files.save_to(file)
    windwright.save(file, windwright.Design(title="Theirs"))
    user.drop("battery", 0, 0)
    user.will_answer(answer, *[aside] * (answer == Button.Save))
    user.command("Save")
    assert (windwright.load(file).title != "Theirs") == replaced
    assert aside.exists() == (answer == Button.Save)
    assert user.document.modified == (answer == Button.Cancel)


def test_a_full_disk_is_told_and_loses_nothing(user, tmp_path, full_disk):
    file = tmp_path / "disk" / "farm.h5"
    file.parent.mkdir()
    user.window.files.save_to(file)
    before = file.read_bytes()
    user.drop("battery", 0, 0)
    assert "battery" in kept(user).components
    full_disk()
    user.command("Save")
    assert "Not saved" in user.message
    assert os.strerror(errno.ENOSPC) in user.message
    assert (file.read_bytes(), list(file.parent.iterdir())) == (before, [file])
    assert user.document.modified

    user.drop("grid", 0, 200)
    user.window.autosave.keep()
    user.until(lambda: "Autosave failed" in user.message)
    assert "battery" in windwright.load(user.window.autosave.copy.file).components
