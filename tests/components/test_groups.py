"""Each ready-wired group works as it is dropped, between a supply and a load."""

import pytest
from pytest import approx

import windwright
from designs import design, errors, load, part, source
from windwright.design.fragments import insert
from windwright.design.groups import all_groups

# The first part, the store, the last part, and the range of its round trip in the literature.
ELECTRIC = {
    "pumped_hydro": ("pump", "reservoir", "water_turbine", (0.6, 0.85)),
    "compressed_air": ("compressor", "vessel", "air_turbine", (0.5, 0.75)),
    "flywheel_system": ("motor", "flywheel", "alternator", (0.6, 0.9)),
    "hydrogen_system": ("electrolyser", "hydrogen_tank", "fuel_cell", (0.25, 0.45)),
    "dc_battery": ("rectifier", "battery", "inverter", (0.7, 0.9)),
}
THERMAL = {"hot_water": ("heater", "heat_load"), "ice_bank": ("chiller", "cooling_load")}


def with_group(key, step, house):
    made = design("7 d", step=step, wind=source("= 150 * (time % 6 < 3)"), house=house)
    insert(made, all_groups()[key])
    return made


def electric(key, step):
    first, _, last, _ = ELECTRIC[key]
    made = with_group(key, step, load(50))
    for wire in (("wind", "house"), ("wind", first), (last, "house")):
        made.connect(*wire)
    return made


@pytest.mark.parametrize("key", all_groups())
def test_every_group_is_sound_and_laid_out(key):
    group = all_groups()[key]
    assert not errors(group)
    assert len(set(group.layout.values())) == len(group.components)


@pytest.mark.parametrize("step", ["7 min", "1 h", "3 h"])
@pytest.mark.parametrize("key", ELECTRIC)
def test_an_electric_store_bridges_the_lulls(key, step):
    _, store, _, (low, high) = ELECTRIC[key]
    result = windwright.simulate(electric(key, step))
    assert result[f"house.served_by.{store}"] > 0.4 * 50 * 84
    assert low < result[f"{store}.round_trip"] < high
    assert result["costs.capital"] > 0
    assert result.balance_error < 1e-12
    assert not result.warnings


@pytest.mark.parametrize("key", ELECTRIC)
def test_any_part_of_a_group_may_have_no_size(key):
    for name, written in all_groups()[key].components.items():
        for size in {"capacity", "rated_power"} & set(written.values):
            made = electric(key, "1 h")
            made.set(f"{name}.{size}", 0)
            result = windwright.simulate(made)
            assert result[f"costs.by_component.{name}.net_present"] == 0
            assert result.balance_error < 1e-12
            if name == ELECTRIC[key][1]:
                assert result["house.served"] == approx(50 * 84)


@pytest.mark.parametrize("step", ["7 min", "3 h"])
@pytest.mark.parametrize("key", THERMAL)
def test_a_thermal_store_bridges_the_lulls(key, step):
    first, kind = THERMAL[key]
    made = with_group(key, step, part(kind, demand=10))
    made.connect("wind", first)
    made.connect(key, "house")
    result = windwright.simulate(made)
    assert result["house.unmet"] == 0
    assert not result.warnings


def test_the_drivetrain_gives_about_its_rating_in_a_strong_wind():
    made = design(1, house=load(500))
    made.set("site.wind_speed", 12)
    insert(made, all_groups()["drivetrain"])
    made.connect("alternator", "house")
    result = windwright.simulate(made)
    assert result["house.served"] == approx(100)
    assert not result.warnings
