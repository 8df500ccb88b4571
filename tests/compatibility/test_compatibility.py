"""Files and scripts of earlier releases go on working. freeze.py adds to what is held to."""

import json
import tomllib
from pathlib import Path

import h5py
import numpy as np
import pytest

import windwright
from compatibility.promises import SMALL_STUDIES, promises
from windwright.files.table import to_table
from windwright.studies.base import study_kinds

HERE = Path(__file__).parent
PROJECTS = sorted((HERE / "format-1").glob("*.h5"))


def test_nothing_that_was_promised_is_removed_or_changed():
    promised = (HERE / "promises.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(promised) - set(promises())) == []
    assert len(promised) > 2000


def test_every_example_and_kind_of_study_is_held_to():
    assert set(windwright.examples()) <= {path.stem for path in PROJECTS}, "run freeze.py"
    own = {
        name for name, kind in study_kinds().items() if kind.__module__.startswith("windwright.")
    }
    assert own == set(SMALL_STUDIES)


def figures(data, path=""):
    """The numbers of nested data by their paths. Wording may change."""
    if isinstance(data, dict | list):
        entries = data.items() if isinstance(data, dict) else enumerate(data)
        return {p: x for key, each in entries for p, x in figures(each, f"{path}.{key}").items()}
    return {} if isinstance(data, str | None) else {path: data}


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.stem)
def test_a_format_1_project_opens_whole_and_gives_its_stored_totals(path):
    with h5py.File(path) as root:
        assert root.attrs["format"] == 1
        written = tomllib.loads(root["design"][()].decode())
        stored = json.loads(root["result/summary"][()])
        short = root["result/series/system.short"][()]
    design, result = windwright.load(path), windwright.load_result(path)
    opened = to_table(design)
    assert {key: opened[key] for key in written} == written
    assert result.summary == stored
    np.testing.assert_array_equal(result.series["system.short"], short)

    expected, found = figures(stored), figures(windwright.simulate(design, keep=[]).summary)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-6, abs=1e-6)
    assert [windwright.check_study(design, name) for name in design.studies] == [[]] * len(
        design.studies
    )


def test_a_format_1_project_keeps_its_records_and_studies():
    path = HERE / "format-1" / "every-part.h5"
    design, studies = windwright.load(path), windwright.load_studies(path)
    meter = design.records["meter 1/2"]
    assert (meter.step, meter.units, meter.facts) == (900, {"value": "kW"}, {"origin": "meter.csv"})
    assert list(meter.columns["value"]) == [index % 90 for index in range(300)]
    assert set(studies) == set(design.studies)
    assert all(study.tables for study in studies.values())
    for row in studies["sweep"].rows:
        again = windwright.simulate(windwright.apply_row(design, row), keep=[])
        assert again["costs.per_kwh"] == pytest.approx(row["costs"]["per_kwh"], rel=1e-6)
