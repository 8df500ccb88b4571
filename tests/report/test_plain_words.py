"""What a reader must be told, in words that mean what they seem to."""

import re

import pytest

import windwright
from designs import design, generator, load, part, source
from windwright.results.wording import format_figure, format_share, headlines


def page(made, tmp_path, **more):
    windwright.write_report(tmp_path / "report.html", made, **more)
    return re.sub(r"(<[^>]*>|\s)+", " ", (tmp_path / "report.html").read_text(encoding="utf-8"))


def labels(made):
    return {each.label: each[1:3] for each in headlines(windwright.simulate(made))}


def test_later_shortage_is_on_the_first_page_and_among_the_headlines(tmp_path):
    # 10 kW of 10 × 1.25 = 12.5 kW.
    made = design(2, "diesel > house", diesel=generator(10), house=load(10, growth=0.25))
    made.economics = {"lifetime": 2}
    text = page(made, tmp_path, sections=["summary"])
    assert "only 80.0% of the energy needed in year 2: 20.0% goes unmet" in text
    assert "never falls short" not in text
    assert labels(made)["Demand met, worst year"] == (pytest.approx(0.8), "%")
    (warning,) = windwright.simulate(made).warnings
    assert "from 100% in the first year to 80.0% in year 2" in warning.message
    made.set("diesel.rated_power", 13)
    assert not windwright.simulate(made).warnings


def test_headlines_follow_the_design():
    assert "Fuel" not in labels(design(2, "sun > house", sun=source(1), house=load(1)))
    assert "Spilled" not in labels(design(2, "grid > house", grid=part("grid"), house=load(1)))
    assert labels(design(2, "set > house", set=generator(2), house=load(1)))["Fuel"][1] == "L"
    heated = design(
        2,
        "oil > boiler > house",
        oil=part("fuel_supply"),
        boiler=part("boiler", efficiency=0.8),
        house=part("heat_load", demand=4),
    )
    assert labels(heated)["Fuel"] == (pytest.approx(10), "kWh")


def test_a_water_report_speaks_as_a_rancher_does(tmp_path):
    made = design(
        24,
        "well > mill > line > tank > herd",
        well=part("well", water_depth="100 ft"),
        mill=part("windpump", piston_diameter="3 in", stroke="8 in", count=2, capital_cost=1),
        line=part("pipe", diameter="2 in"),
        tank=part("tank", capacity=0.1),
        herd=part("water_demand", animals=10),
    )
    made.site = {"wind_speed": 9}
    text = page(made, tmp_path, units="us")
    for words in (
        *("Piston diameter 3 in", "Stroke 8 in", "Diameter 2 in", "Total head 100 ft"),
        *("Windpump, 2 × 12.1 ft", "Per animal * 11.888 gal/d", "Anemometer height * 32.808 ft"),
        "It stays in the well",
    ):
        assert words in text
    assert "Spilled" not in text


def test_warnings_and_findings_follow_the_reports_units(tmp_path):
    made = design(
        2,
        "turbine > house",
        turbine=part("wind_turbine", model="bergey-excel-10", capital_cost="= 100 * hub_height"),
        house=load(1),
    )
    made.site = {"wind_speed": 9}
    made.set("turbine.hub_height", 2)
    made.studies["tower"] = {"kind": "sweep", "vary": {"turbine.hub_height": [3.048, 30]}}
    text = page(made, tmp_path, units="us", studies=[windwright.run_study(made, "tower")])
    assert "designs: turbine hub height 10 ft." in text
    assert text.count("too low for blades of 11.5 ft") == 2  # Its rotor is 23 ft across.


@pytest.mark.parametrize(
    ("share", "text"),
    [
        (0.9896, "98.96%"),
        (0.9899999, "98.999%"),
        (0.9904, "99.0%"),
        (0.99, "99.0%"),
        (0.8697, "87.0%"),
    ],
)
def test_a_share_is_not_rounded_up_onto_a_requirement(share, text):
    assert format_share(share) == text


def test_a_small_price_is_not_shown_as_nothing():
    assert format_figure(-0.00021, "$/kWh") == "-$0.0002/kWh"


def test_a_comparison_tells_of_a_fixed_charge_rate():
    made = design(2, "set > house", set=generator(2, capital_cost=100), house=load(1))
    made.economics = {"fixed_charge_rate": 0.15}
    result = windwright.simulate(made)
    assert "fixed charge of 15.0%" in windwright.compare(result, result).notes[-1]
