"""Curves, profiles and imported data as the values that a study tries."""

import pytest
from PySide6.QtGui import QGuiApplication

import windwright
from designs import design, load, part
from studio.inspecting import accept, import_dialog

RAMP = [[0, 0], [10, 10], [25, 10]]


def open_farm(analyst, **study):
    """The wind is 5 m/s at the hub for two hours, and the house wants 10 kW."""
    turbine = part("wind_turbine", power_curve=RAMP, hub_height=10, density_correction=False)
    made = design(2, "turbine > house", turbine=turbine, house=load([10, 10]))
    made.site = {"wind_speed": 5}
    made.studies = {"test": {"kind": "sweep", **study}}
    analyst.open(made)
    analyst.command("Studies")


def served(result):
    return [row["system"]["served"] for row in result.rows]


def test_curves_are_added_pasted_and_removed_without_touching_the_design(analyst):
    open_farm(analyst)
    analyst.choose(analyst.editor("vary").adder, "turbine", "Power curve", "Power curve")
    values = analyst.editor("vary").entries[0].editors[""]
    analyst.push(values.adder)
    QGuiApplication.clipboard().setText("0\t0\n10\t-16\n25\t16")
    analyst.push(values.field.editor.paster)
    assert "at least 0" in values.field.remark.text()
    QGuiApplication.clipboard().setText("0\t0\n10\t16\n25\t16")
    analyst.push(values.field.editor.paster)
    assert analyst.design.get("turbine.power_curve") == RAMP
    assert served(analyst.run()) == pytest.approx([10, 16])

    values.tabs.setCurrentIndex(0)
    analyst.push(values.remover)
    assert values.field.editor.rows()[1] == [10, 16]
    analyst.command("Undo")
    assert values.field.editor.rows() == RAMP
    assert values.tabs.count() == 2


def test_a_scenario_takes_a_load_from_a_file(analyst, tmp_path):
    open_farm(analyst, scenarios={"metered": {}})
    settings, before = analyst.editor("scenarios").entries[0].editors[""], analyst.design
    analyst.choose(settings.adder, "house", "Demand", "Demand")
    (meter := tmp_path / "meter.csv").write_text(
        "Time,Load (kW)\n" + "".join(f"2025-01-01 {hour:02}:00,{hour + 1}\n" for hour in range(24))
    )
    analyst.will_answer(meter)
    analyst.choose(settings.entries[0].editors[""].field.editor.menu, "From a file…")
    accept(analyst, import_dialog(analyst))
    assert analyst.design.components == before.components
    assert analyst.window.files.save_to(tmp_path / "farm.h5")
    meter.unlink()
    assert served(windwright.run_study(windwright.load(tmp_path / "farm.h5"), "test")) == [3]


def test_a_list_within_a_profile_is_varied(analyst):
    open_farm(analyst)
    with analyst.document.editing("A profile") as draft:
        draft.design.set("house.demand", {"mean": 2, "weekly": [1] * 7})
    analyst.choose(analyst.editor("vary").adder, "house", "Demand", "Demand, weekly")
    analyst.type(analyst.editor("vary").entries[0].editors[""].field.editor.cells[6], "3")
    assert analyst.written["vary"] == {"house.demand.weekly": [[1, 1, 1, 1, 1, 1, 3]]}
    assert analyst.design.get("house.demand.weekly") == [1] * 7
