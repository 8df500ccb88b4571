"""What must hold for any design."""

import json
import random
from collections import Counter
from functools import lru_cache

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import windwright
from random_designs import random_design
from robustness.seeds import seeds
from windwright.design.kinds import all_kinds
from windwright.engine.resolution import resolve

ELECTRIC = (
    *("wind_turbine", "source", "electric_load", "bus"),
    *("battery", "generator", "grid", "dump_load"),
)
# In these, stores in a row, two tanks on one suction or two vessels on one compressor are tied.
TIED = (112, 229, 748, 765, 1163)
CASES = [
    *(pytest.param(seed, None, id=f"any-{seed}") for seed in sorted({*seeds(92), *TIED})),
    *(pytest.param(seed, ELECTRIC, id=f"electric-{seed}") for seed in seeds(20)),
]
# Random wiring may close a loop, or give a turbine no fall, and no parlour milks a million cows.
FAIR_REFUSALS = ("loop", "head", "routes", "parlour")


def simulate(design, **options):
    return windwright.simulate(design, keep=["*"], **options)


@lru_cache(maxsize=256)
def refusals(seed, kinds):
    problems = windwright.check(random_design(seed, kinds))
    return [str(problem) for problem in problems if problem.severity == "error"]


@pytest.mark.parametrize(("seed", "kinds"), CASES)
def test_a_random_design_is_sound(seed, kinds):
    if messages := refusals(seed, kinds):
        assert all(any(word in message for word in FAIR_REFUSALS) for message in messages)
        return
    design, draw = random_design(seed, kinds), random.Random(seed)
    result = simulate(design)
    every_carrier_balances_and_nothing_is_nan(result)
    the_wires_add_up_to_what_each_component_reports(result)
    levels_stay_in_bounds_and_follow_the_flows(design, result)
    neither_chunks_nor_the_order_of_drawing_matter(design, result, draw)
    names_do_not_matter(design, result, draw)


def test_every_kind_comes_up_and_few_designs_are_refused():
    sound = [random_design(seed) for seed in range(92) if not refusals(seed, None)]
    used = {part.kind for design in sound for part in design.components.values()}
    assert used == {n for n, k in all_kinds().items() if k.__module__.startswith("windwright.")}
    assert len(sound) > 70


def every_carrier_balances_and_nothing_is_nan(result):
    assert result.balance_error < 1e-9
    json.dumps(result.summary, allow_nan=False)
    assert [path for path, values in result.series.items() if not np.isfinite(values).all()] == []


def the_wires_add_up_to_what_each_component_reports(result):
    flows = {
        "from": ("used", "discharged", "bought", "flow"),
        "to": ("served", "charged", "sold", "flow"),
    }
    for name, totals in result.components.items():
        for end, figures in flows.items():
            carried = [w["flow"] for w in result["wires"] if w[end].partition(".")[0] == name]
            assert min(carried, default=0) >= 0
            for figure in set(figures) & set(totals):
                expected = pytest.approx(sum(carried), rel=1e-9, abs=1e-9)
                assert totals[figure] == expected, f"{name}.{figure}"


def levels_stay_in_bounds_and_follow_the_flows(design, result):
    parts = resolve(design).components
    for name in (name for name, totals in result.components.items() if "final_level" in totals):
        capacity = parts[name].size()[0]
        levels = np.append(result.series[f"{name}.level"], result[f"{name}.final_level"])
        assert 0 <= levels.min() <= levels.max() <= capacity * (1 + 1e-12)
        charged, discharged, lost = (
            result.series[f"{name}.{f}"] for f in ("charged", "discharged", "losses")
        )
        change = (charged - discharged - lost) * result.clock.step_hours
        assert np.diff(levels) == pytest.approx(change, abs=1e-9 * (1 + capacity + charged.max()))


def neither_chunks_nor_the_order_of_drawing_matter(design, result, draw):
    shuffled = design.copy()
    shuffled.components = dict(draw.sample(list(design.components.items()), len(design.components)))
    draw.shuffle(shuffled.wires)
    again = simulate(shuffled, chunk_steps=draw.randint(5, 20))
    for path, values in result.series.items():
        if not path.startswith("wires."):
            np.testing.assert_allclose(again.series[path], values, rtol=1e-12, err_msg=path)


def names_do_not_matter(design, result, draw):
    """Random draws follow from names, and names break the tie between twins, so those stay."""
    parts = resolve(design).components
    twins = Counter(part.precedence for part in parts.values())
    renamed = design.copy()
    for name, part in design.components.items():
        if part.kind != "random" and twins[parts[name].precedence] == 1:
            renamed.rename(name, f"{draw.choice('AZaäz風')} {draw.random():.8f}".replace(".", ""))
    again = simulate(renamed)
    flows = [path for path in result.series if path.startswith("wires.")]
    largest = max([1, *(result.series[path].max() for path in flows)])
    for path in flows:
        expected = pytest.approx(result.series[path], rel=1e-7, abs=1e-9 * largest)
        assert again.series[path] == expected, design.wires[int(path.partition(".")[2])]
    assert again["costs.net_present"] == pytest.approx(result["costs.net_present"], rel=1e-7)


@settings(max_examples=40, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.integers(0, 2**32), st.text(), st.sampled_from([".toml", ".h5"]))
def test_both_kinds_of_file_give_a_design_back(tmp_path, seed, text, suffix):
    design = random_design(seed)
    design.title, design.notes = text, [windwright.Note(text, 1.5, -2)]
    design.report = {"author": text, "sections": ["summary"]}
    design.layout = {name: (index / 3, -index) for index, name in enumerate(design.components)}
    columns = {text: np.random.default_rng(0).random(300)}
    design.records[text] = windwright.Record(
        600, None, columns, {text: "kW"}, {"place": text}, (text,)
    )
    windwright.save(tmp_path / f"design{suffix}", design)
    again = windwright.load(tmp_path / f"design{suffix}")
    assert again == design
    assert list(again.components) == list(design.components)
