import socket
import threading

import pytest
from PySide6.QtWidgets import QMessageBox

import windwright
from designs import design, generator, load
from study_designs import house, studied
from windwright.studies.changes import setting_at
from windwright.studies.job import Job
from windwright.studies.optimize import Optimize
from windwright_studio.studies.ways import first_entry

Button = QMessageBox.StandardButton
SMALL = {"kind": "sweep", "vary": {"battery.capacity": [0, 2, 4]}}
MANY = {"min": 0.1, "max": 1, "count": 3000}
ENDLESS = {"kind": "sweep", "vary": {"battery.capacity": MANY, "house.scale": MANY}}


def start(analyst):
    with analyst.qtbot.waitSignal(analyst.studies.progressed, timeout=120_000):
        analyst.push(analyst.bar.runner)


def test_a_cancel_keeps_the_finished_rows(analyst):
    analyst.open_house(**ENDLESS)
    start(analyst)
    assert " of 9,000,000, about " in analyst.bar.status.text()
    analyst.click("battery")
    analyst.type("capacity", "6")
    assert analyst.wait()["system.unmet"] == pytest.approx(4)
    assert analyst.studies.running
    analyst.command("Studies")
    analyst.push(analyst.bar.canceller)
    result = analyst.finish()
    assert analyst.results.findings.toPlainText().startswith("Cancelled after")
    assert len(analyst.column("Demand met")) == len(result.rows) > 0
    assert not analyst.results.notice.text()  # It varies the capacity, so it still holds.
    analyst.click("house")
    analyst.type("demand", "5")
    assert "earlier design" in analyst.results.notice.text()


def test_the_focus_goes_from_run_to_cancel_and_back(analyst):
    analyst.open_house(**ENDLESS)
    analyst.bar.runner.setFocus()
    start(analyst)
    assert analyst.window.focusWidget() is analyst.bar.canceller
    analyst.push(analyst.bar.canceller)
    analyst.finish()
    assert analyst.window.focusWidget() is analyst.bar.runner


def test_using_a_row_says_all_that_changed(analyst):
    analyst.open_house(kind="storage_yield", set={"house.demand": 1})
    analyst.run()
    analyst.push(analyst.results.user)
    assert "battery capacity is 2 kWh" in analyst.message
    assert "house demand is 1 kW" in analyst.message


def test_a_search_reaches_the_demand(analyst):
    made = design(2, "diesel > house", diesel=generator(80), house=load([1600, 400]))
    analyst.open(made)
    setting, holder = setting_at(made, "diesel.rated_power"), Optimize.parameters["vary"]
    entry = first_entry(holder, setting, made, analyst.workspace.simulation.outcome)
    assert entry == {"min": 0, "max": 2000}


@pytest.mark.parametrize(("text", "asked"), [("format = 1 # Mine", True), ('title = "#1"', False)])
def test_comments_are_not_saved_over_unasked(analyst, tmp_path, monkeypatch, text, asked):
    analyst.open_house()
    (path := tmp_path / "hand.toml").write_text(text)
    monkeypatch.setattr("windwright_studio.dialogs.file_to_save", lambda *_: path)
    if asked:
        analyst.will_answer(Button.Cancel)
    assert analyst.window.files.save_as() != asked
    analyst.workspace.file_work.wait()
    assert (path.read_text() == text) == asked


def test_closing_during_a_study_asks_and_leaves_no_thread(analyst):
    analyst.open_house(**ENDLESS)
    start(analyst)
    analyst.will_answer(Button.Cancel)
    assert not analyst.window.close()
    assert analyst.studies.running
    analyst.will_answer(Button.Discard)
    assert analyst.window.close()


def test_results_are_saved_and_know_whether_they_match(analyst, tmp_path):
    analyst.open_house(**SMALL)
    analyst.run()
    assert analyst.document.modified
    analyst.show("Table")
    analyst.click_cell(analyst.results.table, 2, 0)
    files, path = analyst.window.files, tmp_path / "house.h5"
    assert files.save_to(path)
    files.new()
    assert not analyst.studies.finished
    files.open(str(path))
    analyst.command("Studies")
    assert analyst.column("Demand met") == ["33.3%", "50.0%", "66.7%"]
    assert analyst.column("") == ["Use", "Use", "✓ In use"]
    assert not analyst.results.notice.isVisible()
    assert not analyst.document.modified

    analyst.click("house")
    analyst.type("demand", "5")
    assert analyst.results.notice.isVisible()
    assert (analyst.studies.current(), analyst.studies.outdated()) == ([], ["test"])
    analyst.command("Undo")
    assert not analyst.results.notice.isVisible()
    analyst.command("Redo")
    assert files.save_to(path)
    files.open(str(path))
    analyst.command("Studies")
    assert "earlier design" in analyst.results.notice.text()
    analyst.click_cell(analyst.results.table, 1, 0)
    assert [analyst.design.get(each) for each in ("battery.capacity", "house.demand")] == [2, 5]


def test_results_that_a_file_cannot_hold_do_not_cost_the_design(analyst, tmp_path, monkeypatch):
    made, path = house(kind="sweep", vary={"house.scale": [1] * 20}), tmp_path / "house.h5"
    windwright.save(path, made, studies=[studied(made)])
    analyst.window.files.open(str(path))
    assert [each.name for each in analyst.studies.current()] == ["test"]
    assert analyst.window.files.save_to(tmp_path / "house.toml")
    assert "without the results of test: only an .h5" in analyst.message
    monkeypatch.setattr("windwright.files.hdf5.MOST_TEXT", 10_000)
    assert analyst.window.files.save_to(path)
    assert "without the results of test: too many rows" in analyst.message
    assert windwright.load(path).studies == made.studies


def test_a_study_runs_on_the_scheduler_that_is_given(monkeypatch, analyst):
    from distributed import LocalCluster

    # dask keeps some threads of its own until the program ends.
    every = threading.enumerate
    monkeypatch.setattr(threading, "enumerate", lambda: [t for t in every() if not t.daemon])

    analyst.open_house(**SMALL)
    here, outcome = [], Job.outcome
    monkeypatch.setattr(Job, "outcome", lambda *given: here.append(1) or outcome(*given))
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": scheduler}
    with LocalCluster(n_workers=1, threads_per_worker=1, silence_logs=50, **options) as cluster:
        analyst.type(analyst.bar.scheduler, cluster.scheduler_address)
        analyst.run()
    assert analyst.column("Demand met") == ["33.3%", "50.0%", "66.7%"]
    assert len(here) == 1, "only the run that sets the pace is made here"

    monkeypatch.setattr("windwright.studies.crews._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        analyst.type(analyst.bar.scheduler, f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
        analyst.run()
    assert "Cannot reach the scheduler" in analyst.results.notice.text()
    assert len(analyst.column("Demand met")) == 3
