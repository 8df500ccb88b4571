import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

import windwright

Button = QMessageBox.StandardButton


def test_a_bad_file_is_named_and_the_open_design_stays(village, tmp_path):
    before, whole = village.design, tmp_path / "whole.h5"
    windwright.save(whole, before)
    for name, content, cause in (
        ("cut.h5", whole.read_bytes()[:900], "cut.h5"),
        ("foreign.h5", b"holiday photos", "not an HDF5 project"),
        ("future.toml", b"format = 99", "newer"),
    ):
        (tmp_path / name).write_bytes(content)
        village.window.files.open(str(tmp_path / name))
        assert cause in village.message
        assert village.design is before


def test_a_design_full_of_mistakes_opens_and_can_be_mended(user, tmp_path):
    file = tmp_path / "wrong.toml"
    file.write_text(
        'format = 1\nwires = [{ from = "bank", to = "odd" }]\n'
        '[components.odd]\nkind = "teleporter"\n'
        '[components.bank]\nkind = "battery"\ncapcity = 3\nmin_fill = [1]\n'
    )
    user.window.files.open(str(file))
    assert user.wait() is None
    user.click("odd")
    user.command("Delete")
    user.click("bank")
    user.type("min_fill", "10%")
    page = user.window.inspector.page
    assert "did you mean 'capacity'" in page.problems.text()
    page.removers["capcity"].click()
    assert user.wait()


def test_a_failed_save_keeps_the_window_and_the_changes(village, tmp_path):
    village.document.path = tmp_path / "unplugged" / "village.h5"
    village.drop("grid", 0, -120)
    village.will_answer(Button.Save)
    assert not village.window.close()
    assert "Not saved" in village.message
    assert village.document.modified


@pytest.mark.parametrize(("answer", "kept"), [(Button.Cancel, True), (Button.Discard, False)])
def test_unsaved_changes_are_asked_about(user, answer, kept):
    user.drop("battery", 0, 0)
    user.will_answer(answer)
    user.command("New")
    assert bool(user.design.components) == kept


def test_closing_saves_what_is_still_being_typed(village, tmp_path):
    village.click("battery")
    village.type("capacity", "450", enter=False)
    village.will_answer(Button.Save, tmp_path / "kept.h5")
    assert village.window.close()
    assert windwright.load(tmp_path / "kept.h5").get("battery.capacity") == 450


def test_a_recent_file_opens_from_the_menu(village, tmp_path):
    village.window.files.save_to(tmp_path / "mine.h5")
    village.command("New")
    menus = village.window.commands.menus
    menus["File"].aboutToShow.emit()
    (action,) = menus["Open recent"].actions()
    action.trigger()
    assert village.document.path == tmp_path / "mine.h5"
    assert "turbine" in village.design.components


@pytest.fixture
def slow_disk(monkeypatch):
    """Saving waits until this is set."""
    ready, save = threading.Event(), windwright.save

    def save_slowly(path, *more, **named):
        assert threading.current_thread() is not threading.main_thread()
        ready.wait()
        save(path, *more, **named)

    monkeypatch.setattr(windwright, "save", save_slowly)
    yield ready
    ready.set()


def test_work_goes_on_during_a_save_and_stays_unsaved(user, tmp_path, slow_disk):
    user.document.path = path = tmp_path / "farm.h5"
    user.drop("battery", 0, 0)
    user.window.commands.actions["Save"].trigger()
    user.drop("grid", 0, 200)
    assert user.window.status.text.text() == "Saving farm.h5…"
    slow_disk.set()
    user.window.workspace.file_work.wait()
    assert list(windwright.load(path).components) == ["battery"]
    assert user.document.modified
    user.command("Save")
    assert list(windwright.load(path).components) == ["battery", "grid"]
    assert not user.document.modified


@pytest.mark.parametrize(("folder", "closes"), [(".", True), ("unplugged", False)])
def test_closing_waits_for_a_save_to_work(user, tmp_path, slow_disk, folder, closes):
    user.document.path = path = tmp_path / folder / "farm.h5"
    user.drop("battery", 0, 0)
    user.window.commands.actions["Save"].trigger()
    QTimer.singleShot(0, slow_disk.set)  # Only a window that is not frozen gets to this.
    assert user.window.close() == closes
    assert path.exists() == closes
