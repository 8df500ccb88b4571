"""Uryasev and Kutliev, wind and solar water lifting (IIASA WP-87-7, 1987)."""

import numpy as np
import pytest

import windwright
from published import karakum_equations as paper
from published import karakum_runs as runs


def cost_by_the_equations(sizes, head=5):
    return paper.outcome(sizes, *paper.weather(3000), head)[0]


def test_the_example_and_its_studies_are_sound():
    design = windwright.load("example:karakum-water")
    result = windwright.simulate(design)
    assert not result.warnings
    assert result["flock.demand"] == pytest.approx(4581, abs=0.5)
    assert [p for name in design.studies for p in windwright.check_study(design, name)] == []
    for study, head in runs.TABLES_3_TO_5:
        assert design.studies[study].get("set", {}).get("lift.value", head) == head


@pytest.mark.parametrize("season", range(4))
def test_its_table_of_winds_holds_the_papers_densities(season):
    table = runs.example().get("daily_wind.table")
    speeds = np.linspace(0, 8.5, 8501)
    shares = np.cumsum(paper.wind_density(season, speeds))
    below = np.interp(table["values"][season], speeds, shares / shares[-1])
    assert below == pytest.approx(table["y"], abs=0.002)


@pytest.mark.parametrize(("physical", "units"), [(False, 1), (True, 9806.65 / 3600)])
def test_in_the_same_weather_its_blocks_give_what_the_equations_do(physical, units):
    result = windwright.simulate(runs.example(runs.PRINTED_BEST, 15, physical))
    wind = paper.wind_yield(result.series["daily_wind.value"])
    sun = paper.solar_yield(result.series["sky_draw.value"])
    expected = paper.outcome(runs.PRINTED_BEST, wind, sun, 15 * units)
    assert min(expected) > 10
    assert [result[name] for name in runs.FIGURES] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("sizes", runs.TABLE_2)
def test_the_three_points_of_table_2(sizes):
    cost, _, excess = runs.expected(sizes, years=200)
    recomputed_cost, _, recomputed_excess = runs.TABLE_2[sizes]["recomputed"]
    assert cost == pytest.approx(recomputed_cost, rel=0.1)
    assert excess == pytest.approx(recomputed_excess, rel=0.03)


def test_from_the_papers_start_the_optimiser_beats_its_answer_by_a_tenth():
    ours, printed = runs.optimum("paper_units"), runs.PRINTED_BEST
    assert runs.expected(ours, years=200)[0] <= 0.9 * runs.expected(printed, years=200)[0]
    assert cost_by_the_equations(ours) <= 0.9 * cost_by_the_equations(printed)


@pytest.mark.parametrize(("study", "head"), [("head_30", 30), ("solar_only", 5), ("wind_only", 15)])
def test_even_a_short_search_costs_no_more_than_tables_3_to_5(study, head):
    ours, printed = (
        runs.optimum(study, head, iterations=30, draws=2),
        runs.TABLES_3_TO_5[study, head],
    )
    assert [size > 0 for size in ours] == [size > 0 for size in printed]
    assert cost_by_the_equations(ours, head) <= cost_by_the_equations(printed, head)
