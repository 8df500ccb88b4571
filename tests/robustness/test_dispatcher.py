"""The kernel agrees, step by step, with a plain dispatcher that was written from the manual."""

import numpy as np
import pytest

import windwright
from robustness.electric_designs import STEPS, electric_design
from robustness.plain_dispatcher import dispatch
from robustness.plain_routes import ORDER, NotCoveredError, Routes
from robustness.seeds import seeds

# In these a store empties to rounding dust, or two converters idle together.
HARD = (713, 764, 1302, 1559)
SEEDS = sorted({*seeds(150), *HARD})


@pytest.mark.parametrize("seed", SEEDS)
def test_the_kernel_agrees_with_the_plain_dispatcher(seed):
    design, hours = electric_design(seed)
    series = windwright.simulate(design, keep=["*"]).series
    try:
        expected = dispatch(design, STEPS, hours)
    except NotCoveredError:
        return
    for path, values in expected.items():
        found = series.get(path, np.zeros(STEPS))
        np.testing.assert_allclose(found, values, rtol=1e-7, atol=1e-7, err_msg=path)


def test_most_designs_are_covered_and_every_turn_of_a_step_comes_up():
    covered = []
    for seed in SEEDS[:150]:
        try:
            covered.append(Routes(electric_design(seed)[0]))
        except NotCoveredError:
            continue
    assert len(covered) > 110
    assert {route.turn for routes in covered for route in routes.all} == set(ORDER)
    assert sum(bool(routes.two_way()) for routes in covered) > 20
