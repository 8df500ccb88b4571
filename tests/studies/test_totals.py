import pytest

import windwright
from study_designs import house, mistakes
from windwright.studies.totals import check_total


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        ("costs.captal", "did you mean 'capital'"),
        ("system.reliabilty.time", "did you mean 'reliability'"),
        ("system.water.unmt", "did you mean 'unmet'"),
        ("costs.by_component.batery.capital", "did you mean 'battery'"),
        ("system.reliability", "not a single number; choose from time, quantity, occurrence"),
        ("costs.per_kwh.more", "there is no total 'costs.per_kwh.more'"),
    ],
)
def test_a_misspelt_total_is_found_without_running(figure, words):
    assert words in mistakes(house(kind="sensitivity", show=f"= 2 * {figure}"))
    assert words in mistakes(house(kind="monte_carlo", require=f"= {figure} > 1"))


def numbers_in(value, name):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(each, (*name, str(key)))
    elif not isinstance(value, str):
        yield name


def test_every_total_of_a_run_is_known():
    made = windwright.load("example:ranch-water")
    made.add("lamp", "electric_load", demand=0.01, carrier="dc", growth=0.02)
    made.connect("panels", "lamp")
    made.run = {"duration": "2 d"}
    made.economics = {"loan_rate": 0.05, "lifetime": 3}
    summary = windwright.simulate(made, keep=[]).summary
    assert {"split", "later_years", "monthly_payment"} <= summary["costs"].keys()
    del summary["costs"]["later_years"]["runs"]  # Requirements read these by the usual names.
    for first in ("system", "costs"):
        for name in numbers_in(summary[first], (first,)):
            check_total(name, made)
