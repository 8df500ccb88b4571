import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from designs import design, errors, hourly, part, run, source

SALT = np.array([[0.0147, 0.0645, 0.0821, 0.0909, 0.1115, 0.1525], [200, 565, 565, 610, 610, 850]])


def test_a_tonne_of_water_takes_its_specific_heat():
    result = run(
        3,
        "sun > tank",
        sun=source(4186 / 3600 * 20, carrier="heat"),
        tank=part("thermal_store", mass=1000, initial_fill=0),
    )
    assert result.series["tank.temperature"] == approx([40, 60, 80])
    assert result["tank.final_level"] == approx(4186 / 3600 * 45)


def test_ice_holds_its_heat_of_fusion_as_cold():
    bank = part("thermal_store", material="ice", mass=3600, initial_fill=1)
    result = run(5, "bank > milk", bank=bank, milk=part("cooling_load", demand=100))
    assert result["milk.served"] == approx(333.55)
    assert result.series["bank.temperature"] == approx([0] * 5, abs=1e-9)


def test_chilled_water_cools_as_it_fills():
    tank = part("thermal_store", carrier="cold", capacity=70, initial_fill=0)
    result = run(3, "chill > tank", chill=source(35, carrier="cold"), tank=tank)
    assert result.series["tank.temperature"] == approx([12, 8.5, 5])
    assert result["tank.material_mass"] == approx(70 * 3600 / (4.186 * 7))


@pytest.mark.parametrize("step", ["25 min", "5 h", "50 h"])
@pytest.mark.parametrize(
    ("around", "fill"), [(20, 1), (300, 0.9), (310, 0.1), (hourly(440, 440), 0.2)]
)
def test_salt_follows_newtons_law_through_its_changes_of_phase(step, around, fill):
    enthalpies, celsius = (SALT[0] - SALT[0, 0]) * 1000, (SALT[1] - 32) / 1.8
    ambient = around["values"][0] if isinstance(around, dict) else around

    def power(_, level):
        return 0.009 * (ambient - np.interp(level, enthalpies, celsius))

    solved = solve_ivp(power, (0, 50), [fill * enthalpies[-1]], rtol=1e-10, atol=1e-10).y[0, -1]
    values = {"mass": "1000 lb", "heat_loss": 9, "surroundings": around, "initial_fill": fill}
    result = run(50, step=step, salt=part("thermal_store", material="sodium_hydroxide", **values))
    assert result["salt.final_level"] == approx(solved, rel=1e-5)


@pytest.mark.parametrize("step", ["1 h", "10 h"])
def test_ice_melts_steadily_in_the_air_of_the_site(step):
    bank = part("thermal_store", material="ice", capacity=50, initial_fill=1, heat_loss=100)
    assert run(10, step=step, bank=bank)["bank.final_level"] == approx(50 - 0.1 * 15 * 10)


def test_standing_takes_it_no_lower_than_empty():
    tank = part("thermal_store", capacity=1, heat_loss=500, surroundings=0)
    result = run(48, step="12 h", tank=tank)
    assert result["tank.standing_loss"] == approx(0.5)
    assert result.series["tank.temperature"][-1] == approx(40)


def test_a_store_of_no_size_passes_heat_on():
    result = run(
        1,
        "sun > tank > tap",
        sun=source(9, carrier="heat"),
        tank=part("thermal_store", capacity=0, heat_loss=50),
        tap=part("heat_load", demand=5),
    )
    assert (result["tap.served"], result["tank.losses"]) == approx((5, 0))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"full_temperature": 120}, "within the material's table, 0 to 100"),
        ({"full_temperature": 30}, "above the empty temperature of 40"),
        ({"carrier": "cold", "full_temperature": 30}, "below the empty temperature of 12"),
        ({"enthalpy_curve": [[0, 50], [1, 40]]}, "must not fall"),
    ],
)
def test_impossible_temperatures_are_refused(values, words):
    (error,) = errors(design(1, tank=part("thermal_store", **values)))
    assert words in error
