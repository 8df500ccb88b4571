import json

import pytest
from click.testing import CliRunner

import windwright
from designs import CASES
from windwright.cli import main

BATTERY = str(CASES / "electric" / "battery.toml")


def invoke(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.mark.parametrize("value", ["3", "3000 Wh", "= discharge_power", "'= 6 / 2'"])
def test_set_takes_numbers_units_and_formulas(value):
    done = invoke("run", BATTERY, "--set", f"battery.capacity={value}", "--json")
    assert json.loads(done.stdout)["components"]["house"]["unmet"] == pytest.approx(11.2)


def test_tables_go_to_standard_output_and_warnings_to_standard_error():
    done = invoke("run", BATTERY, "--set", "wind.enabled=false")
    assert "unmet" in done.stdout
    assert "24 kWh" in done.stdout
    assert "Warning: battery: nothing can charge it" in done.stderr
    assert "Warning" not in done.stdout


def test_a_saved_run_holds_what_was_set(tmp_path):
    invoke("run", BATTERY, "--set", "battery.capacity=0", "--save", str(tmp_path / "out.h5"))
    assert windwright.load(tmp_path / "out.h5").get("battery.capacity") == 0
    assert windwright.load_result(tmp_path / "out.h5").series["house.unmet"].sum() == 16


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.toml"], "absent.toml"),
        (["example:island"], "island-village"),
        ([BATTERY, "--set", "batery.capacity=1"], "did you mean 'battery'"),
        ([BATTERY, "--set", "capacity"], "NAME.PARAMETER=VALUE"),
        ([BATTERY, "--save", "out.txt"], "must end in .h5"),
        ([BATTERY, "--save", "absent/out.h5"], "no folder"),
    ],
)
def test_a_mistake_exits_with_status_2_and_its_cause(arguments, cause):
    done = invoke("run", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.parametrize("name", windwright.examples())
def test_each_example_is_listed_and_runs_without_warnings(name):
    assert name in invoke("examples").stdout
    done = invoke("run", f"example:{name}")
    assert (done.exit_code, done.stderr) == (0, "")
    assert "Net present cost" in done.stdout
