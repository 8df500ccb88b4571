"""Sentences in US units. A foot is 0.3048 m, a US gallon 3.785 L, and 1 m/s is 2.237 mph."""

import pytest

from windwright import Design
from windwright.results.unit_systems import METRIC, US, in_text


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("lifts 3.048 m at most, in 10 m/s.", "lifts 10 ft at most, in 22.4 mph."),
        ("must be at most 30.48 m, not 3,048", "must be at most 100 ft, not 10,000"),
        ("must be at most 3.048e+06 m", "must be at most 10,000,000 ft"),
        ("the material's table, -40 to 100 °C", "the material's table, -40 to 212 °F"),
        ("at $1.00/L, 20 kW for 5 min", "at $3.79/gal, 20 kW for 5 min"),
        ("'about 5 m or so' is not a number", "'about 5 m or so' is not a number"),
        ("Scenario 30 m tower, hub 30 m", "Scenario 30 m tower, hub 98.4 ft"),
        ("5 m³ tank holds 15 m³", "5 m³ tank holds 3,963 gal"),
    ],
)
def test_quantities_are_converted_and_the_users_words_are_not(metric, us):
    design = Design(studies={"towers": {"kind": "sweep", "scenarios": {"30 m tower": {}}}})
    design.add("5 m³ tank", "tank")
    assert in_text(metric, US, design) == us
    assert in_text(metric, METRIC, design) == metric
