import pytest

from windwright.design.units import quantity


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("100 Hz", "rpm", 6000),
        ("1500 /min", "rpm", 1500),
        ("2 rps", "rpm", 120),
        ("3.14159265 rad/s", "rpm", 30),
        ("10 degC", "K", 10),
        ("18 °F", "K", 10),
        ("50 °F", "°C", 10),
        ("283.15 K", "°C", 10),
        ("1.5 €/L", "$/L", 1.5),
        ("£1000", "$", 1000),
        ("₹8000/MWh", "$/kWh", 8),
    ],
)
def test_a_unit_means_what_an_engineer_means_by_it(text, unit, expected):
    assert quantity(text, unit) == pytest.approx(expected)
