"""In the house, 8 of 24 kWh are served with no battery, and 2 more for each kWh of it up to 6."""

import pytest
from PySide6.QtCore import Qt

from study_designs import house
from windwright.components.turbine_catalogue import turbine_models


def test_a_right_click_makes_a_sweep_whose_row_becomes_the_design(analyst):
    analyst.open_house()
    analyst.click("battery")
    analyst.vary(analyst.field("capacity").editor.entry, "New study: Sweep")
    assert analyst.panel.isVisible()
    fields = analyst.editor("vary").entries[0].editors
    for key, text in (("min", "0"), ("max", "6000 Wh"), ("count", "4")):
        analyst.type(fields[key].entry, text)
    assert analyst.bar.status.text() == "4 runs"
    analyst.run()
    analyst.show("Table")
    assert analyst.column("Demand met") == ["33.3%", "50.0%", "66.7%", "83.3%"]

    analyst.click_cell(analyst.results.table, 2, 0)
    assert analyst.design.get("battery.capacity") == 4
    assert analyst.column("") == ["Use", "Use", "✓ In use", "Use"]
    assert not analyst.results.notice.isVisible()
    analyst.command("Undo")
    assert analyst.design.get("battery.capacity") == 3
    assert "✓ In use" not in analyst.column("")
    for _ in range(4):
        analyst.command("Undo")
    assert not analyst.design.studies
    assert analyst.panel.hint.isVisible()


def test_switches_choices_and_scenarios_are_picked(analyst):
    analyst.open_house(kind="sweep")
    analyst.click("battery")
    analyst.vary(analyst.field("enabled").editor.box, "Add to test")
    assert analyst.written["vary"] == {"battery.enabled": [True, False]}
    scenarios = analyst.editor("scenarios")
    for place, (label, text) in enumerate((("Capacity", "1"), ("Initial fill", "100%"))):
        analyst.push(scenarios.adder)
        settings = scenarios.entries[place].editors[""]
        group = analyst.field(label.lower().replace(" ", "_")).binding.parameter.group
        analyst.choose(settings.adder, "battery", *filter(None, [group]), label)
        analyst.type(settings.entries[0].editors[""].entry, text)
    analyst.type(scenarios.entries[0].name, "=small")
    analyst.run()
    analyst.show("Table")
    assert analyst.column("Scenario") == ["=small", "=small", "scenario 2", "scenario 2"]
    assert analyst.column("Demand met")[:2] == ["41.7%", "33.3%"]
    analyst.push(analyst.results.copier)
    assert analyst.copied()[1][0] == "'=small"

    # The first scenario's capacity must not stay behind in the second.
    analyst.click_cell(analyst.results.table, 0, 0)
    analyst.click_cell(analyst.results.table, 3, 0)
    values = analyst.design.values_of("battery")
    assert (values["capacity"], values["enabled"]) == (3, False)

    ticks = analyst.editor("vary").entries[0].editors[""].list
    ticks.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert analyst.written["vary"] == {"battery.enabled": [False]}


def test_an_optimiser_gets_its_objective_and_requirements_from_pickers(analyst):
    analyst.open_house()
    analyst.command("Studies")
    analyst.choose(analyst.panel.adder, "Optimize")
    assert analyst.bar.status.text() == "Vary: name at least one parameter to choose"
    analyst.push(analyst.bar.runner)
    assert not analyst.studies.running

    analyst.choose(analyst.editor("vary").adder, "battery", "Capacity")
    analyst.pick(analyst.editor("vary").entries[0].way, "List")
    analyst.type(analyst.editor("vary").entries[0].editors[""].entry, "0, 2, 4, 6")
    assert analyst.run().best is None
    assert analyst.results.findings.toPlainText().startswith("Nothing is feasible")
    assert analyst.results.choice.text() == "battery.capacity 6 kWh"
    assert analyst.results.tables.currentText() == "Nearest misses"

    require = analyst.editor("require")
    assert require.entries[0].limit.text() == "99"
    analyst.type(require.entries[0].limit, "60")
    analyst.choose(analyst.editor("minimize").line.picker, "Capital")
    assert analyst.run().best["changes"] == {"battery.capacity": 4}
    analyst.show("Table", "The best and its runners-up")
    assert analyst.column("Capital") == ["$1,200", "$1,800"]
    analyst.show("Table", "The best found of each architecture")
    assert analyst.column("Architecture") == ["with all parts", "without battery"]
    analyst.show("Chart", "Cost against reliability")
    assert analyst.axis_titles() == ["Demand met (%)", "Capital ($)"]
    assert analyst.legend() == ["Tried", "Front", "Best"]

    analyst.choose(analyst.editor("maximize").line.picker, "Demand met")
    analyst.choose(require.adder, "Capital")
    analyst.type(require.entries[1].limit, "1500")
    assert "minimize" not in analyst.written
    wanted = ["= system.reliability.quantity >= 0.6", "= costs.capital <= 1500"]
    assert analyst.written["require"] == wanted
    analyst.run()
    analyst.push(analyst.results.user)
    assert analyst.design.get("battery.capacity") == 4


def test_a_store_is_chosen_from_a_list_and_sized(analyst):
    made = house()
    made.studies.clear()
    made.add("spare", "battery")
    made.set("house.demand", 2)
    analyst.open(made)
    analyst.choose(analyst.window.commands.menus["New study"], "Storage and yield")
    assert "Is missing" in analyst.panel.setup.form.fields["store"].remark.text()
    analyst.pick(analyst.editor("store").box, "battery")
    analyst.type(analyst.editor("reliability").entry, "100%")
    analyst.type(analyst.editor("demand_shares").entry, "0.3, 0.6, 2")
    analyst.run()
    # The mean supply is 22 / 6 kW, and the store has to bridge two hours of the demand.
    analyst.show("Table")
    assert analyst.column("Capacity") == ["2.2 kWh", "4.4 kWh", "–"]
    assert analyst.column("") == ["Use", "Use", "No size"]
    analyst.show("Chart")
    assert analyst.axis_titles() == ["Demand (kWh/d)", "Capacity (kWh)"]
    analyst.show("Chart", "Residual mass curve")
    assert analyst.axis_titles() == ["Time (d)", "Sum (kWh)"]


def test_a_turbine_is_selected_and_a_model_is_varied(analyst):
    analyst.window.files.open("example:island-village")
    analyst.wait()
    analyst.choose(analyst.window.commands.menus["New study"], "Turbine selection")
    analyst.command("US units")
    analyst.type(analyst.editor("mean_wind_speed").entry, "15")
    analyst.type(analyst.editor("demand").entry, "30000")
    analyst.type(analyst.editor("ratings").entry, "12")
    assert analyst.run().summary["mean_wind_speed"] == pytest.approx(15 * 0.44704)
    assert "in a mean wind of 15 mph" in analyst.results.findings.toPlainText()
    analyst.show("Table")
    assert all(text.endswith(" ft") for text in analyst.column("Rotor"))
    analyst.push(analyst.results.user)
    assert analyst.design.get("turbine.rated_power") == 12
    assert analyst.wait()

    analyst.command("Undo")
    analyst.push(analyst.panel.room_switch)
    analyst.click("turbine")
    analyst.vary(analyst.field("model").editor.button, "New study: Sweep")
    assert [row["error"] for row in analyst.run().rows] == [None] * 4
    own, *others = analyst.written["vary"]["turbine.model"]
    assert own == "custom"
    assert all(50 <= turbine_models()[key].rated_power <= 150 for key in others)  # It has 100 kW.


def test_a_study_is_renamed_and_deleted_without_losing_its_results(analyst):
    analyst.open_house(kind="sweep", vary={"battery.capacity": [1, 2]}, show="= costs.captal")
    assert "did you mean 'capital'" in analyst.panel.setup.form.fields["show"].remark.text()
    analyst.push(analyst.editor("show").entries[0].remover)
    analyst.run()
    analyst.type(analyst.panel.setup.name, "<b>sizes & more")
    assert [each.name for each in analyst.studies.current()] == ["<b>sizes & more"]
    analyst.push(analyst.panel.deleter)
    assert (analyst.design.studies, analyst.studies.current()) == ({}, [])
    analyst.command("Undo")
    analyst.command("Undo")
    assert analyst.results.isVisible()
    assert [each.name for each in analyst.studies.current()] == ["test"]
