import json

import pytest
from click.testing import CliRunner

from windwright.cli.inspect import inspect
from windwright.errors import FileError


@pytest.fixture
def run(tmp_path):
    def inspected(text, *flags):
        path = tmp_path / "data.csv"
        path.write_text(text, encoding="utf-8")
        return CliRunner().invoke(inspect, [str(path), *flags], catch_exceptions=False)

    return inspected


LOAD = "time,load\n2025-01-01 00:00,1\n2025-01-01 00:30,3\n"


def test_json(run):
    report = json.loads(run(LOAD, "--unit", "kWh", "--json").stdout)
    assert (report["kind"], report["total_kwh"], report["peak_kw"]) == ("load", 4, 6)
    assert report["options"]["step"] == "30 min"


def test_a_question_names_the_flag(run):
    with pytest.raises(FileError, match="Set --unit to one of 'kW', 'kWh'"):
        run(LOAD)


def test_text(run):
    shown = run("wind (m/s)\n5\n\n7\n", "--height", "30").stdout
    assert "Mean wind speed     6 m/s" in shown
    assert "Wind height         30 m" in shown
    assert "is missing for 1 h" in shown


def test_a_long_gap_is_shown_with_its_question(run):
    result = run("wind\n5\n6\n" + "NA\n" * 5 + "7\n", "--json")
    assert "--gaps" in result.stderr
    assert json.loads(result.stdout)["questions"][0]["option"] == "gaps"


def test_curve(run):
    report = json.loads(run("speed,kW\n4,0\n12,8\n", "--json").stdout)
    assert (report["max_kw"], report["kw_at_8_m_s"]) == (8, 4)
