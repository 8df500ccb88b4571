"""Assam's thesis on windpumps and their storage (University of Ottawa, 1986)."""

import pytest
from pytest import approx

import windwright
from published import ottawa_runs as ottawa


@pytest.mark.parametrize(("speed", "printed"), ottawa.PRINTED_FLOWS.items())
def test_flows_are_within_half_a_percent_of_print(speed, printed):
    assert ottawa.flow(speed) == approx(printed, rel=0.005)


@pytest.mark.parametrize(("distribution", "printed"), ottawa.PRINTED_MEANS.items())
def test_mean_flows_are_within_two_percent_of_print(distribution, printed):
    assert ottawa.mean_flow(distribution) == approx(printed, rel=0.02)


def test_the_tank_grows_with_demand_and_reliability_as_in_figure_8():
    design = ottawa.example()
    design.set("run.duration", "1461 d")
    result = windwright.run_study(design, "storage_yield", workers=1)
    sizes = [row["capacity"] for row in result.rows]
    assert not result.warnings
    assert sizes[-5:] == sorted(set(sizes[-5:]))
    assert sizes[4::5] == sorted(set(sizes[4::5]))
