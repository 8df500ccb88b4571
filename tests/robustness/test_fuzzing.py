"""Whatever the input, the product gives a sound result or a clear refusal."""

import pytest

from designs import design, errors, load, part, run, source
from robustness.fuzzers import FUZZERS, attempt
from robustness.seeds import seeds


@pytest.mark.usefixtures("bounded")
@pytest.mark.parametrize("fuzz", FUZZERS, ids=lambda fuzz: fuzz.__name__)
def test_bad_input_ends_in_a_result_or_a_refusal(fuzz, tmp_path):
    taken = set()
    for seed in seeds(80):
        try:
            taken.add(attempt(fuzz, seed, tmp_path))
        except Exception as error:
            error.add_note(f"with seed {seed}")
            raise
    assert taken == {True, False}, "it tries only one side of the checks"


def test_a_wrong_series_is_reported_although_its_component_divides_by_it():
    made = design(1, "pump > milk", pump=part("heat_pump", cop="= x"), milk=part("cooling_load"))
    [message] = errors(made)
    assert message.startswith("pump.cop")


def test_water_may_have_a_price():
    lake, cattle = part("open_water", price=0.1), part("water_demand", demand=2)
    result = run(
        3, "lake > cattle, wind > house", lake=lake, cattle=cattle, wind=source(1), house=load(1)
    )
    assert result["lake.bill"] == pytest.approx(0.6)
