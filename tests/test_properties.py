"""What must hold for any design."""

import json
import random

import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import windwright
from random_designs import designs
from windwright.engine.resolution import resolve

ELECTRIC = [
    "wind_turbine",
    "source",
    "electric_load",
    "bus",
    "battery",
    "generator",
    "grid",
    "dump_load",
]
ANY_DESIGN = designs() | designs(ELECTRIC)
# Random wiring may close a loop, or give a turbine no fall. Those are refused, as they should be.
FAIR_REFUSALS = ("loop", "head", "routes")

quick = settings(
    max_examples=120, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)


def simulate(design, **options):
    try:
        return windwright.simulate(design, keep=["*"], **options)
    except windwright.DesignError as error:
        assume(not all(any(word in p.message for word in FAIR_REFUSALS) for p in error.problems))
        raise


@quick
@given(ANY_DESIGN)
def test_every_carrier_balances_and_nothing_is_nan(design):
    result = simulate(design)
    assert result.balance_error < 1e-9
    json.dumps(result.summary, allow_nan=False)
    assert all(np.isfinite(values).all() for values in result.series.values())


@quick
@given(ANY_DESIGN)
def test_the_wires_add_up_to_what_each_component_reports(design):
    result = simulate(design)
    flows = {
        "from": ("used", "discharged", "bought", "flow"),
        "to": ("served", "charged", "sold", "flow"),
    }
    for name, totals in result.components.items():
        for end, figures in flows.items():
            carried = [w["flow"] for w in result["wires"] if w[end].partition(".")[0] == name]
            assert min(carried, default=0) >= 0
            for figure in set(figures) & set(totals):
                assert totals[figure] == pytest.approx(sum(carried), rel=1e-9, abs=1e-9), (
                    name,
                    figure,
                )


@quick
@given(ANY_DESIGN)
def test_levels_stay_in_bounds_and_follow_the_flows(design):
    result, parts = simulate(design), resolve(design).components
    for name in (name for name, totals in result.components.items() if "final_level" in totals):
        capacity = parts[name].size()[0]
        levels = np.append(result.series[f"{name}.level"], result[f"{name}.final_level"])
        assert 0 <= levels.min() <= levels.max() <= capacity * (1 + 1e-12)
        charged, discharged, lost = (
            result.series[f"{name}.{f}"] for f in ("charged", "discharged", "losses")
        )
        change = (charged - discharged - lost) * result.clock.step_hours
        assert np.diff(levels) == pytest.approx(change, abs=1e-9 * (1 + capacity + charged.max()))


@quick
@given(ANY_DESIGN, st.integers(1, 20), st.integers())
def test_neither_chunks_nor_the_order_of_drawing_change_a_result(design, chunk_steps, seed):
    shuffled, draw = design.copy(), random.Random(seed)
    shuffled.components = dict(draw.sample(list(design.components.items()), len(design.components)))
    draw.shuffle(shuffled.wires)
    first, second = simulate(design), simulate(shuffled, chunk_steps=chunk_steps)
    for path, values in first.series.items():
        if not path.startswith("wires."):
            np.testing.assert_allclose(second.series[path], values, rtol=1e-12, err_msg=path)


@settings(quick, max_examples=40)
@given(ANY_DESIGN, st.text(), st.sampled_from([".toml", ".h5"]))
def test_both_kinds_of_file_give_a_design_back(tmp_path, design, text, suffix):
    design.title, design.notes = text, [windwright.Note(text, 1.5, -2)]
    design.layout = {name: (index / 3, -index) for index, name in enumerate(design.components)}
    columns = {text: np.random.default_rng(0).random(300)}
    design.records[text] = windwright.Record(
        600, None, columns, {text: "kW"}, {"place": text}, (text,)
    )
    windwright.save(tmp_path / f"design{suffix}", design)
    again = windwright.load(tmp_path / f"design{suffix}")
    assert again == design
    assert list(again.components) == list(design.components)
