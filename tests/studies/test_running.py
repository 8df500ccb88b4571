import socket
import subprocess
import sys
import tracemalloc

import h5py
import pytest

import windwright
from designs import CASES
from study_designs import after, house, studied
from windwright.studies import crews, dispatch
from windwright.studies.base import study_kinds


def sizes(count):
    return house(kind="sweep", vary={"battery.capacity": {"min": -0.1, "max": 6, "count": count}})


@pytest.fixture
def run_here(monkeypatch):
    """The designs that this process has run itself."""
    seen, usual = [], dispatch.Dispatcher._run_here

    def counted(self, changes):
        seen.append(changes)
        return usual(self, changes)

    monkeypatch.setattr(dispatch.Dispatcher, "_run_here", counted)
    return seen


def test_progress_counts_up_to_the_total_with_time_left():
    told = []
    studied(sizes(30), progress=told.append)
    assert (told[0].done, told[0].total) == (1, 30)
    assert told[0].seconds_left > 0
    assert told[-1] == (30, 30, 0)


def test_a_cancel_keeps_the_finished_rows():
    whole, part = studied(sizes(30)), studied(sizes(30), **after(20))
    assert part.cancelled
    assert not whole.cancelled
    assert 0 < len(part.rows) < 30
    assert part.rows == whole.rows[: len(part.rows)]


def test_a_sweep_at_the_limit_makes_only_the_rows_that_it_reaches():
    vary = {"battery.capacity": {"min": 0, "max": 1, "count": 10**4}}
    vary["house.demand"] = {"min": 1, "max": 2, "count": 10**3}
    tracemalloc.start()
    result = studied(house(kind="sweep", vary=vary), **after(10))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.findings[0] == f"Cancelled after {len(result.rows)} of 10,000,000 runs."
    assert result.rows[0]["figures"]["system.reliability.quantity"] == pytest.approx(1 / 3)
    assert peak < 200e6


SIZE = {"battery.capacity": {"min": 0, "max": 6}}
EACH_KIND = [
    {"kind": "sweep", "vary": SIZE},
    {"kind": "sensitivity"},
    {"kind": "monte_carlo", "draws": 20, "uncertain": SIZE},
    {"kind": "optimize", "vary": SIZE, "runs": 30, "require": "= house.unmet <= 9"},
    {
        "kind": "optimize_under_uncertainty",
        "vary": SIZE,
        "shortage_price": 1,
        "iterations": 3,
        "test_draws": 3,
    },
]


@pytest.mark.parametrize("study", EACH_KIND, ids=lambda study: study["kind"])
def test_every_kind_can_be_cancelled_at_any_time_and_saved(study, tmp_path):
    made = house(**study)
    for asked in (0, 2, 4, 9, 10**6):
        result = studied(made, **after(asked))
        assert result.cancelled == (asked < 10**6)
        windwright.save(tmp_path / "a.h5", made, studies=[result])
        assert windwright.load_studies(tmp_path / "a.h5") == {"test": result}
    assert result.charts
    assert windwright.load(tmp_path / "a.h5").studies == made.studies


def test_a_damaged_saved_study_leaves_the_design_readable(tmp_path):
    windwright.save(path := tmp_path / "a.h5", made := sizes(3), studies=[studied(made)])
    with h5py.File(path, "r+") as file:
        del file["studies/test/tables"]
    with pytest.raises(windwright.FileError, match="damaged"):
        windwright.load_studies(path)
    assert windwright.load(path) == made


def test_every_example_study_is_sound_and_every_parameter_has_help():
    for example in windwright.examples():
        made = windwright.load(f"example:{example}")
        assert not [each for name in made.studies for each in windwright.check_study(made, name)]
    assert all(p.help for kind in study_kinds().values() for p in kind.parameters.values())


def test_rows_hold_no_series():
    made = sizes(20)
    made.set("run.duration", "1 year")
    studied(made)
    tracemalloc.start()
    result = studied(made)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held / len(result.rows) < 8760 * 8


def test_a_small_study_starts_no_process(monkeypatch):
    monkeypatch.setattr(crews.Cores, "_warm_until", 0.0)
    monkeypatch.setattr(crews.Cores, "_start", lambda *_: pytest.fail("a pool was started"))
    monkeypatch.setattr(crews, "WORTH_STARTING", 600)
    assert len(studied(sizes(5), workers=4).rows) == 5


SCRIPT = """
import multiprocessing, sys
import windwright
from windwright.studies import crews, dispatch

def main():
    print("started")
    crews.WORTH_STARTING = 0
    usual, here = dispatch.Dispatcher._run_here, []
    def counted(self, changes):
        here.append(changes)
        for greeting in self._greetings:  # Let the worker start, however slow this machine is.
            greeting.result()
        return usual(self, changes)
    dispatch.Dispatcher._run_here = counted
    design = windwright.load(sys.argv[1])
    design.studies["sizes"]["vary"]["battery.capacity"] = dict(min=-1, max=6, count=100)
    shared = windwright.run_study(design, "sizes", workers=2)
    print(len(here) < 100, shared == windwright.run_study(design, "sizes", workers=1))
"""


@pytest.mark.parametrize(
    "ending",
    [
        "main()",
        # A bundle's pool is the standard library's, which starts the program anew.
        "if __name__ == '__main__':\n    crews.is_frozen = lambda: True\n    main()",
    ],
    ids=["no guard", "bundle's pool"],
)
def test_a_script_gets_the_same_result_from_two_processes(ending, tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT + ending)
    command = [sys.executable, script, CASES / "studies" / "sweep.toml"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert (done.stdout, done.stderr) == ("started\nTrue True\n", "")


def local_cluster(workers):
    from distributed import LocalCluster

    # The scheduler has a port for its health checks even with no dashboard.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": scheduler}
    return LocalCluster(n_workers=workers, threads_per_worker=1, silence_logs=50, **options)


def midway(act):
    """A progress callback that acts once, while workers have batches in hand."""
    acts = [act]
    return lambda progress: acts and 20 < progress.done < progress.total and acts.pop()()


def test_a_cluster_gives_the_same_result_though_a_worker_and_then_all_are_lost(
    run_here, monkeypatch
):
    monkeypatch.setattr("windwright.studies.bench._REPORT_SECONDS", 0)
    monkeypatch.setattr(dispatch, "_BATCH_SECONDS", 0.01)
    alone = studied(made := sizes(300))
    with local_cluster(2) as cluster:
        process, address = cluster.workers[0].process.process, cluster.scheduler_address
        run_here.clear()
        kill = midway(lambda: cluster.sync(process.kill))
        assert studied(made, scheduler=address, progress=kill) == alone
        assert not process.is_alive()
        assert len(run_here) <= 1 + alone.summary["failed"]
        orphaned = studied(made, scheduler=address, progress=midway(cluster.close))
    assert orphaned.rows == alone.rows
    assert "finished here" in " ".join(orphaned.summary["warnings"])


def test_a_cluster_with_no_workers_leaves_the_work_to_this_computer(monkeypatch):
    monkeypatch.setattr(crews, "_PATIENCE_SECONDS", 0)
    with local_cluster(0) as cluster:
        result = studied(sizes(9), scheduler=cluster.scheduler_address)
    assert result.rows == studied(sizes(9)).rows
    assert "finished here" in " ".join(result.summary["warnings"])


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(crews, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(windwright.WindwrightError, match=f"cannot reach .* '{address}'"):
            studied(sizes(3), scheduler=address)


def test_a_cluster_without_its_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(windwright.WindwrightError, match=r"windwright\[cluster\]"):
        studied(sizes(3), scheduler="unused")
