"""A house takes 1 kW, for $876 a year from the grid. A source of $4,380 replaces that."""

import pytest
from PySide6.QtCore import Qt

import windwright
from money_designs import grid, load, source, wired, worth


def farm(supply=0, **more):
    return wired(
        "wind>bus>house grid>bus",
        economics={"discount_rate": 0.06, "lifetime": 10},
        wind=source(supply, **more),
        bus=("bus", {}),
        house=load(1),
        grid=grid(0.1),
    )


def verdict(analyst):
    analyst.settle()
    panel = analyst.window.results.turn_to("Compare")
    return {name: value.text() for name, value in panel.verdict.values.items()}


def test_changes_are_weighed_against_a_pinned_design(analyst):
    analyst.open(farm())
    headlines = analyst.window.results.headlines
    assert "Fuel" not in headlines.shown()
    analyst.push(headlines.pinner)
    analyst.click("wind")
    analyst.type("supply", "1")
    analyst.type("capital_cost", "4380")
    found, saved = verdict(analyst), worth([876] * 10) - 4380
    assert headlines.changes()["Net present cost"] == f"−${saved:,.0f}"
    assert headlines.changes()["From renewables"] == "+100 pt"
    assert found["Net present value"] == f"${saved:,.0f}"
    assert found["Simple payback"] == "5 years"
    # Ten payments of 1 are worth 5 at 15.1%, by the annuity tables.
    assert found["Internal rate of return"] == "15.1%"

    analyst.command("Economics")
    analyst.type("discount_rate", "0")
    assert verdict(analyst)["Net present value"] == "$4,380"
    analyst.type("currency", "EUR")
    assert verdict(analyst)["Net present value"] == "–"
    assert headlines.changes()["Net present cost"] == "–"
    analyst.push(headlines.clearer)
    assert headlines.changes() == {}


def test_a_baseline_from_a_file_with_an_ambiguous_rate(analyst, tmp_path):
    # Savings of -1000, 2300 and -1320, the last by a replacement, are worth nothing at 10% and 20%.
    ours, theirs = farm(1, capital_cost=1000, lifetime=1.5, replacement_cost=3620), farm()
    theirs.set("grid.buy_price", 2300 / 8760)
    ours.economics = {"lifetime": 2, "salvage": False}
    windwright.save(tmp_path / "grid.toml", theirs)
    analyst.open(ours)
    analyst.will_answer(tmp_path / "grid.toml")
    analyst.command("Baseline from a file")
    assert verdict(analyst)["Internal rate of return"] == "ambiguous: 10.0% or 20.0%"
    panel = analyst.window.results.panels["Compare"]
    assert "go by the net present value" in panel.verdict.notes.text()
    assert panel.sides[1].text() == "Baseline: grid.toml"

    theirs.set("house.demand", "lots")
    windwright.save(tmp_path / "wrong.toml", theirs)
    analyst.will_answer(tmp_path / "wrong.toml")
    analyst.push(panel.opener)
    analyst.settle()
    assert "house.demand" in panel.hint.text()
    analyst.window.files.new()
    assert analyst.workspace.baseline.pinned is None


def test_two_rows_compare_side_by_side(analyst):
    made = farm()
    scenarios = {"bought": {}, "own": {"wind.supply": 1, "wind.capital_cost": 4380}}
    made.studies["test"] = {"kind": "sweep", "scenarios": scenarios}
    analyst.open(made)
    analyst.command("Run the study")
    analyst.finish()
    analyst.show("Table")
    analyst.click_cell(analyst.results.table, 0, 1)
    analyst.push(analyst.results.pinner)
    analyst.click_cell(analyst.results.table, 1, 1, Qt.KeyboardModifier.ControlModifier)
    analyst.push(analyst.results.comparer)
    panel = analyst.window.results.panels["Compare"]
    assert panel.isVisible()
    assert verdict(analyst)["Simple payback"] == "5 years"
    assert [side.text() for side in panel.sides] == ["Design: own", "Baseline: bought"]
    panel.table.copy()
    assert ["Initial capital", "4380", "0", "4380"] in analyst.copied()
    analyst.push(panel.clearer)
    assert [side.text() for side in panel.sides] == ["Design: the open design", "Baseline: bought"]


def test_a_cost_is_traced_to_its_inputs(analyst):
    analyst.open(farm(0.5, capital_cost="= 2 * 500"))
    panel = analyst.window.results.turn_to("Costs")
    assert list(panel.table.headings) == ["", "All", "wind", "grid"]
    analyst.click_cell(panel.table, 1, 3)
    assert panel.pane.title.text() == f"Bills of grid: ${worth([438] * 10):,.0f}"
    assert panel.pane.words.text().startswith("$438 in the first year × 7.36, ")
    inputs = panel.pane.inputs
    assert inputs.item(0).text() == "grid.buy_price: $0.100/kWh"
    at = inputs.visualItemRect(inputs.item(0)).center()
    analyst.qtbot.mouseClick(inputs.viewport(), Qt.MouseButton.LeftButton, pos=at)
    assert analyst.field("buy_price").editor.entry.hasFocus()
    analyst.type("buy_price", "0.2")
    analyst.wait()
    assert panel.pane.words.text().startswith("$876 in the first year")
    analyst.click_cell(panel.table, 2, 2)
    assert inputs.item(0).text() == "wind.capital_cost: $1,000  = 2 * 500"
    analyst.push(panel.pane.closer)
    assert panel.plot.isVisible()


def test_cost_per_kwh_by_month_with_and_without_purchases_and_credit(analyst):
    made = farm("= 0.5 + 1.5 * (month == 1)", om_cost=876, surplus_value=0.03)
    analyst.open(made)
    panel = analyst.window.results.turn_to("Costs")
    analyst.push(panel.views.buttons["By month"])
    panel.table.copy()
    titles, _, january, february, *_ = analyst.copied()
    assert titles[1:] == ["All costs", "Without credit", "Without purchases", "Without either"]
    # Upkeep is $0.10 an hour. January spills 1 kW, and February buys half of what it needs.
    assert list(map(float, january[1:])) == pytest.approx([0.07, 0.1, 0.07, 0.1])
    assert list(map(float, february[1:])) == pytest.approx([0.15, 0.15, 0.2, 0.2])
    analyst.click_cell(panel.table, 1, 1)
    assert "744 kWh was served" in panel.pane.words.text()


def test_a_water_system_shows_water_in_the_chosen_units(analyst):
    analyst.window.files.open("example:ranch-water")
    per_m3, headlines = analyst.wait()["costs.per_m3"], analyst.window.results.headlines
    assert {"Cost per m³", "Water demand met"} <= headlines.shown().keys()
    assert not {"Cost per kWh", "Fuel"} & headlines.shown().keys()
    analyst.command("US units")
    assert headlines.shown()["Cost per 1,000 gal"] == f"${per_m3 * 3.785412:.2f}/kgal"
