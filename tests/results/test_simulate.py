import pickle

import numpy as np
import pytest
from pytest import approx

import windwright
from designs import battery, design, generator, load, part, run, source
from windwright.results import recorder
from windwright.results.wording import format_figure


def test_the_renewable_share_is_traced_through_a_store():
    # 2 kWh of wind and 6 from the grid mix in the battery; the house gets 4 of that mixture.
    result = run(
        2,
        "wind > bank, grid > bank, bank > house",
        wind=source([2, 0]),
        grid=part("grid", import_limit="= 6 if hour == 0 else 0"),
        bank=battery(20),
        house=load([0, 4]),
    )
    assert result["house.renewable_share"] == result["system.renewable_share"] == approx(0.25)


def test_a_round_trip_is_the_product_of_its_one_way_efficiencies():
    result = run(
        2,
        "wind > bus > house, bus > cells > tank > stack > bus",
        wind=source([100, 0]),
        bus=part("bus"),
        cells=part("electrolyser", efficiency=0.8),
        tank=part("hydrogen_tank", initial_fill=0),
        stack=part("fuel_cell", efficiency=0.58),
        house=load([0, 10]),
    )
    assert result["tank.round_trip"] == approx(0.464)


@pytest.mark.parametrize("step", ["12 h", "1 h"])
def test_standing_loss_compounds(step):
    bank = battery(100, 1, self_discharge=0.5)
    result = run(12, step=step, bank=bank)
    assert result["bank.final_level"] == approx(100 * 0.5 ** (12 / 720))
    assert result["bank.losses"] == approx(100 - result["bank.final_level"])


def test_the_three_reliabilities():
    result = run(
        "4 years",
        "grid > house",
        step="1 d",
        grid=part("grid", import_limit="= 1 if year == 2026 and month == 4 else 4"),
        house=load(4),
    )
    assert result["house.reliability"] == result["system.reliability"]
    assert result["house.reliability"] == approx(
        {"time": 1 - 30 / 1461, "quantity": 1 - 0.75 * 30 / 1461, "occurrence": 0.75}
    )
    assert run("1 year", house=load(0))["house.reliability.occurrence"] is None


def test_results_by_month():
    result = run(
        "59 d",
        "wind > house, grid > house",
        wind=source("= 9 if month == 1 or hour < 6 else 0"),
        grid=part("grid", buy_price=0.5),
        house=load(2),
    )
    assert [str(month) for month in result.months] == ["2025-01", "2025-02"]
    assert result.monthly["system.frequency_of_operation"] == approx([1, 0.25])
    assert result.monthly["house.value_delivered"] == approx([31 * 24, 28 * 24])
    assert result.monthly["wind.spilled"] == approx([7 * 31 * 24, 7 * 28 * 6])
    assert result.monthly["grid.peak_import"] == approx([0, 2])


def test_a_run_streams_and_can_be_cancelled():
    made, seen = design(100, "wind > house", wind=source("= time"), house=load(1)), []
    with pytest.raises(windwright.CancelledError):
        windwright.simulate(
            made, chunk_steps=30, progress=seen.append, cancel=lambda: len(seen) == 2
        )
    assert [(each.done, each.steps) for each in seen] == [(30, 100), (60, 100)]
    assert list(seen[0].series["wind.produced"]) == list(range(30))


def test_the_caller_chooses_the_series():
    made = design(2, "diesel > house", diesel=generator(5), house=load(1))
    assert windwright.simulate(made, keep=[]).series == {}
    kept = windwright.simulate(made, keep=["house.served_by.*", "wires.0"])
    assert {path: list(values) for path, values in kept.series.items()} == {
        "house.served_by.diesel": [1, 1],
        "wires.0": [1, 1],
    }
    with pytest.raises(windwright.WindwrightError, match=r"did you mean 'house\.unmet'"):
        windwright.simulate(made, keep=["house.unmett"])


def test_series_too_long_to_keep_are_averaged(monkeypatch):
    monkeypatch.setattr(recorder, "MOST_VALUES", 3)
    made = design(10, house=load("= time"))
    result = windwright.simulate(made, keep=["house.demand"], chunk_steps=3)
    assert list(result.series["house.demand"]) == [1.5, 5.5, 8.5]
    assert result.times[1] == np.datetime64("2025-01-01T04:00")
    assert (result["house.demand"], result["house.peak_demand"]) == (45, 9)
    assert "means over 4 h" in str(result.warnings[-1])


def test_a_result_can_be_sent_to_another_process():
    result = pickle.loads(pickle.dumps(run(3, house=load(2))))
    assert list(result.monthly["house.unmet"]) == [6]


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (0.99996, "%", "99.996%"),
        (1 - 1e-7, "%", ">99.999%"),
        (1.0, "%", "100%"),
        (-1e-13, "kWh", "0 kWh"),
        (1234567.8, "kWh", "1,234,568 kWh"),
        (-1500, "$", "-€1,500"),
        (0.4601, "$/kWh", "€0.460/kWh"),
        (None, "h", "–"),
    ],
)
def test_figures_read_well(value, unit, text):
    assert format_figure(value, unit, "€") == text
