"""Buck, Wind Powered Irrigation in Kansas: A System Dynamics Approach (1976)."""

import numpy as np
import pytest
from pytest import approx

from designs import part, run
from published import kansas_runs as kansas


def rotor_power(knots, area):
    """Equation 4, in kW."""
    return np.maximum(0.3 * 8.36e-5 * area * (np.minimum(knots, 22) ** 3 * 5 ** (3 / 7) - 8**3), 0)


def test_the_equations_as_blocks_give_the_recomputed_figures():
    end = kansas.equation_model()
    assert end["loadfac"] == approx(0.608, abs=0.0005)
    assert end["tesw2"] == approx(978.81, abs=0.005)
    assert end["tteu"] == approx(8400)
    assert end["cc"] == approx(146_680)  # As in table 4.2.1.


def test_the_rotor_follows_equation_4_and_sheds_three_times_the_second_index():
    result = kansas.example("flywheel")
    expected = rotor_power(kansas.summer_knots(), 1100)
    assert result.series["rotor.available"] == approx(expected, rel=1e-4)
    assert result["rotor.shed"] == approx(3 * 978.81, abs=0.1)


@pytest.mark.parametrize(("area", "capacity"), [(1100, 1000), (700, 2000), (1500, 800)])
def test_the_flywheel_example_matches_a_plain_loop(area, capacity):
    level, rested, pumped, tractor, spilled = 0.75 * capacity, 0, 0, 0, 0
    for step, power in enumerate(rotor_power(kansas.summer_knots(), area)):
        rested *= step % 8 > 0
        if level >= capacity / 2:
            level, pumped = level - 300 / 0.9, pumped + 1
        elif rested >= 15:
            tractor, pumped = tractor + 300, pumped + 1
        else:
            rested += 3
        level += 3 * power * 0.95**2
        spilled += max(level - capacity, 0) / 0.95**2
        level = min(level, capacity)

    result = kansas.example("flywheel", {"rotor_area.value": area, "flywheel.capacity": capacity})
    assert result["pumping.mean"] == approx(pumped / 720)
    assert result["tractor.produced"] == approx(tractor)
    assert result["rotor.spilled"] == approx(spilled, rel=1e-3)
    assert result["costs.capital"] == approx(100 * area + 35 * capacity)
    assert not result.warnings


def test_the_physical_flywheel_pumps_somewhat_less_than_the_equations():
    assert 0.55 < kansas.example("flywheel")["pumping.mean"] < 0.608


@pytest.mark.parametrize(
    ("costs", "years", "payment", "per_kwh"),
    [
        (kansas.printed_flywheel_costs, 10, 1916, 0.18),
        (kansas.printed_flywheel_costs, 20, 1399, 0.14),
        (kansas.printed_hydrogen_costs, 10, 1444, 0.13),
        (kansas.printed_hydrogen_costs, 20, 1054, 0.10),
    ],
)
def test_the_loans_of_section_4_2(costs, years, payment, per_kwh):
    found = costs(years)
    assert found["monthly_payment"] == approx(payment, abs=0.5)
    assert found["per_kwh"] == approx(per_kwh, abs=0.005)


def test_a_year_of_the_flywheel_costs_the_printed_sum():
    assert kansas.printed_flywheel_costs(10)["annualized"] == approx(24_314, abs=0.5)


@pytest.mark.parametrize("area", [700, 900])
def test_the_hydrogen_example_follows_equations_3_to_5_and_18(area):
    result = kansas.example("hydrogen", {"rotor_area.value": area})
    power = rotor_power(result.series["site.wind_speed"] * 3600 / 1852, area)
    rating = rotor_power(22, area)
    table = [0, 0.15, 0.33, 0.5, 0.68, 0.75, 0.86, 0.93, 0.94, 0.945, 0.95]
    # The example's wind is hourly, so the power of a step is not that of its mean speed.
    assert result["rotor.produced"] > 3 * power.sum()
    power = result.series["rotor.available"]
    hydrogen = power * np.interp(power / rating, np.linspace(0, 0.5, 11), table) * 0.95 * 0.9
    assert result["electrolyser.output"] == approx(3 * hydrogen.sum(), rel=0.005)
    assert result["costs.capital"] == approx((108_942 - 36) * area / 700 + 36, abs=3)
    assert result["pump.served"] == approx(129_600)
    burnt = result["gas_well.discharged"] + result["propane.supplied"]
    assert burnt == approx(129_600 / 0.3)
    assert not result.warnings


def test_the_inventory_table_of_section_2_5():
    stock = part("level", initial=1000, rate="= (6000 - stock) / (5 * 168)")
    printed = [1000, 3000, 4200, 4920, 5352, 5611, 5767, 5860, 5916, 5950, 5970, 5982, 5989]
    assert run("182 d", step="14 d", stock=stock).series["stock.value"] == approx(printed, abs=0.5)
