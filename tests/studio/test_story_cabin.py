"""A cabin with a small turbine, panels and a battery, from twelve monthly wind means alone."""

import pytest

from studio.inspecting import accept, catalogue, choose, idle, type_on

MEANS = [6.9, 6.4, 6.1, 5.3, 4.6, 4.1, 3.8, 3.9, 4.7, 5.6, 6.3, 6.8]


def test_a_cabin_from_monthly_wind_means(user):
    inspector = user.window.inspector
    user.drop("bus", 0, 0)
    for kind, x, y in (("wind_turbine", -260, -60), ("pv_array", -260, 60), ("battery", 0, 120)):
        user.drop(kind, x, y)
        user.drag(f"{kind}.out", "bus")
    user.drop("electric_load", 260, 0)
    user.drag("bus.out", "electric_load")
    choose(user.field("demand").editor, "Appliances")
    appliances = user.field("demand").editor.form.fields["appliances"].editor
    appliances.adder.click()
    type_on(user, "Laptop")
    user.type(appliances.form.fields["hours"].editor.entry, "5")
    # Lamps, refrigerator, television, washer and laptop.
    daily = 8 * 0.01 * 4 + 0.12 * 8 + 0.08 * 3 + 0.6 * 0.4 + 0.1 * 5
    assert appliances.total.text() == f"{daily:.3g} kWh a day"
    assert user.wait()["electric_load.demand"] == pytest.approx(365 * daily, rel=0.02)

    user.click("wind_turbine")
    inspector.page.to_site.click()
    inspector.page.links["Monthly wind"].click()
    type_on(user, *MEANS)
    assert user.design.get("site.wind_speed") == {"monthly_means": MEANS}
    wind = idle(user, user.window.results.turn_to("Wind")).found.wind
    assert list(wind.monthly_means) == pytest.approx(MEANS, rel=0.01)
    assert user.wait()["pv_array.produced"] == 0

    inspector.page.links["Sun"].click()
    type_on(user, 61)
    assert user.wait()["pv_array.produced"] > 0

    user.click("wind_turbine")
    chooser = catalogue(user)
    user.type(chooser.search, "1.5 kW", enter=False)
    assert chooser.chosen.name == "Pika T701"
    promised = chooser.table.rows[0][4].number
    accept(user, chooser)
    user.click("pv_array")
    user.type("rated_power", "400 W")
    user.click("battery")
    user.type("capacity", "8")
    user.window.results.turn_to("Time series")
    result = user.wait()
    assert not user.simulation.problems
    assert result["wind_turbine.produced"] == pytest.approx(promised * 0.95, rel=1e-6)
    assert result["costs.by_component.wind_turbine.purchase"] == 3500 * 1.5
    # Panels at this latitude give some 700 to 1,200 kWh a year for each kW.
    assert 700 < result["pv_array.produced"] / 0.4 < 1200
    assert result["electric_load.reliability.quantity"] > 0.99
    assert user.window.results.headlines.shown()["Cost per kWh"].endswith("/kWh")
