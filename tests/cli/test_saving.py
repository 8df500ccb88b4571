"""No command loses what the user has."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import windwright
from windwright.cli import main

DESIGN = """
format = 1
wires = [{ from = "diesel", to = "house" }]
run = { duration = "2 h" }
[components] # Written by hand.
diesel = { kind = "generator", fuel_price = 1 }
house = { kind = "electric_load", demand = { file = "load.csv" } }
[studies]
a = { kind = "sweep", vary = { "diesel.rated_power" = [2, 4] } }
b = { kind = "sweep", vary = { "house.demand" = [{ file = "other.csv" }] } }
"""
LOAD = "load (kW)\n" + "2\n" * 8760


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (("two.toml", DESIGN), ("load.csv", LOAD), ("other.csv", LOAD)):
        Path(name).write_text(text)


def command(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize("source", ["two.h5", "two.toml"])
def test_saving_keeps_the_other_results(source):
    command("study two.toml a --save two.h5")
    command(f"run {source} --save two.h5")
    assert "not kept" not in command(f"study {source} b --save two.h5").stderr
    assert windwright.load_studies("two.h5").keys() == {"a", "b"}
    assert windwright.load_result("two.h5")["house.served"] == 4
    command("run two.h5 --save copy.h5")
    assert windwright.load_studies("copy.h5").keys() == {"a", "b"}


def test_results_that_no_longer_hold_are_dropped_aloud():
    command("study two.toml a --save two.h5")
    command("study two.h5 b --save two.h5")
    done = command("run two.h5 --set diesel.rated_power=3 --save two.h5")
    assert windwright.load_studies("two.h5").keys() == {"a"}
    assert "the study 'b' in two.h5 are not kept" in done.stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("report two.toml -o load.csv", "the design reads that file"),
        ("report two.toml -o other.csv", "the design reads that file"),
        ("report two.toml --set house.demand=1 -o load.csv", "the design reads that file"),
        ("report example:island-village --baseline two.toml -o load.csv", "reads that file"),
        ("report two.toml --logo logo.svg -o logo.svg", "the design reads that file"),
        ("report linked.html -o linked.html", "the design's own file"),
        ("run two.toml --save linked.h5", "the design's own file"),
        ("study two.toml a --save two.toml", "must end in .h5"),
        ("run two.toml --baseline base.h5 --save base.h5", "the baseline's own file"),
    ],
)
def test_an_input_is_never_written_over(line, words):
    Path("logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    windwright.save("base.h5", windwright.load("two.toml"))
    for name in ("linked.html", "linked.h5"):
        Path(name).hardlink_to("two.toml")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = command(line)
    assert (done.exit_code, words in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_script_cannot_write_a_report_over_its_data():
    with pytest.raises(windwright.FileError, match="reads that file"):
        windwright.write_report("load.csv", windwright.load("two.toml"))
