import json
import signal
import sys

import pytest
from click.testing import CliRunner

import windwright
from designs import CASES
from windwright.cli import main

SWEEP = str(CASES / "studies" / "sweep.toml")


def study(*arguments):
    return CliRunner().invoke(main, ["study", *map(str, arguments)], catch_exceptions=False)


def test_it_prints_a_table():
    lines = study(SWEEP, "sizes").stdout.splitlines()
    assert lines[-4].startswith("battery.capacity")
    assert lines[-1].startswith("6 kWh")
    assert "63.3%" in lines[-1]


def test_it_takes_settings_and_saves_what_it_prints(tmp_path):
    done = study(SWEEP, "sizes", "--set", "house.demand=1", "--json", "--save", tmp_path / "a.h5")
    summary = json.loads(done.stdout)
    assert summary["rows"][0]["components"]["house"]["unmet"] == 4
    assert windwright.load_studies(tmp_path / "a.h5")["sizes"].summary == summary
    assert json.loads(study(tmp_path / "a.h5", "sizes", "--json").stdout) == summary


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["size"], "did you mean 'sizes'"),
        (["sizes", "--set", "battery.min_fill=3"], "battery.min_fill"),
        (["sizes", "--workers", "0"], "--workers"),
    ],
)
def test_a_mistake_is_named_with_status_2(arguments, words):
    done = study(SWEEP, *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr


def test_an_interrupt_prints_the_finished_rows(monkeypatch):
    command = sys.modules["windwright.cli.study"]
    monkeypatch.setattr(command, "_show", lambda progress: signal.raise_signal(signal.SIGINT))
    done = study(SWEEP, "sizes", "--json", "--workers", 1)
    summary = json.loads(done.stdout)
    assert (done.exit_code, summary["cancelled"], len(summary["rows"])) == (130, True, 1)
