import numpy as np
import pytest

from designs import design, generator, load
from study_designs import house, mistakes, studied
from windwright.studies.quasi_gradient import descend

KIND = "optimize_under_uncertainty"
SIZE = {"battery.capacity": {"min": 0, "max": 6}}


def test_it_solves_the_newsvendor_problem_and_is_judged_on_unseen_draws():
    # A kW costs 1 a year and a kW short costs 4, so the best rating is exceeded a quarter of the
    # time: 75 kW, at an expected cost of 75 + 4 x 25² / 200 = 87.5. At 10 kW that is 172.
    engine = generator(10, min_load=0, capital_cost="= rated_power")
    made = design(1, "diesel > house", diesel=engine, house=load(1))
    made.economics = {"fixed_charge_rate": 1, "season": True}
    made.studies["test"] = {
        "kind": KIND,
        "vary": {"diesel.rated_power": {"min": 0, "max": 1000}},
        "uncertain": {"house.demand": {"min": 0, "max": 100}},
        "shortage_price": 4,
    }
    result = studied(made)
    changes, test = result.best["changes"], result.summary["test"]
    assert changes == {"house.shortage_price": 4, "diesel.rated_power": pytest.approx(75, abs=7)}
    assert test["answer"]["low"] < 87.5 < test["answer"]["high"]
    assert test["saving"]["low"] < 172 - 87.5 < test["saving"]["high"]
    assert result.charts[1].lines[0].y[0] == 10
    assert result.summary["runs"] == 2 * (100 * 3 + 200)


def test_sizes_of_any_scale_converge_under_noise_and_stop_at_their_bounds():
    centre, random = np.array([0.002, 5000, -3]), np.random.default_rng(0)
    low, high = np.zeros(3), np.array([0.01, 1e5, 10])

    def gradient(point, iteration):
        return ((point - centre) / abs(centre) + random.normal(0, 0.1, 3)) / abs(centre)

    path = np.array(list(descend(gradient, high / 2, low, high, 150)))
    assert ((low <= path) & (path <= high)).all()
    assert path[-50:].mean(axis=0) == pytest.approx([0.002, 5000, 0], rel=0.05)


def test_whole_numbers_stay_whole():
    vary = {"battery.capacity": {"min": 0, "max": 20, "whole": True, "start": 14}}
    goal = "= (battery.capacity - 5.2) ^ 2"
    result = studied(
        house(kind=KIND, vary=vary, minimize=goal, draws=1, test_draws=2, iterations=40)
    )
    assert result.best["changes"] == {"battery.capacity": 5}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"vary": SIZE}, "set a price on shortage"),
        ({"vary": {"battery.capacity": [1, 2]}}, "a list has no slope"),
        ({"vary": SIZE, "uncertain": SIZE}, "both chosen and uncertain"),
    ],
)
def test_mistakes_are_named(study, words):
    assert words in mistakes(house(kind=KIND, **study))
