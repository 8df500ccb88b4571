import pytest

from windwright.design import units
from windwright.results.unit_systems import US_UNITS


@pytest.mark.parametrize("unit", US_UNITS)
def test_each_conversion_agrees_with_pint(unit):
    conversion = US_UNITS[unit]
    shown = conversion.shown(7.0)
    # pint's acre is the survey acre, four millionths larger than the international one.
    tolerance = 5e-6 if unit == "ha" else 1e-9
    assert units.quantity(f"{shown} {conversion.unit}", unit) == pytest.approx(7, rel=tolerance)
    assert conversion.written(shown) == pytest.approx(7)
