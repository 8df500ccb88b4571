import pytest

import windwright
from designs import battery, design, generator, load, part, source
from windwright.results.explain import advise

PRICED = {"capital_cost": 100}


def advice(made):
    return [str(each) for each in advise(made, windwright.simulate(made))]


def stored(wind, store, house):
    wires = "wind > house, wind > store > house"
    return design(len(wind), wires, wind=source(wind), store=store, house=load(house))


def inverted(rating, demand):
    inverter = part("inverter", rated_power=rating, efficiency=1, **PRICED)
    sun = source(demand, carrier="dc")
    return design(2, "sun > inverter > house", sun=sun, inverter=inverter, house=load(demand))


def fuelled(diesel, demand):
    return design(len(demand), "diesel > house", diesel=diesel, house=load(demand))


@pytest.mark.parametrize(
    ("made", "expected"),
    [
        (stored([3, 3], battery(1), 2), "store: is never drawn on"),
        (stored([0, 0], battery(10, 1), 2), "store: is never charged"),
        (stored([3, 0, 0], battery(10, 0.5), 2), "store: ends 3 kWh lower than it began"),
        (stored([4, 0], battery(20, **PRICED), 2), "store: uses only 10.0% of its usable"),
        (stored([3, 0], battery(20, **PRICED), 2), "store: is never more than 5.0% full"),
        (stored([12, 0], battery(1, charge_efficiency=0.1), 2), "store: gives back only 10.0%"),
        (design(1, "a > b", a=source(10), b=load(2)), "a: spills 80.0% of its output"),
        (inverted(5, 8), "inverter: limits house: it was at its rating"),
        (inverted(5, 8), "house: goes without 37.5% of its demand"),
        (inverted(50, 8), "inverter: never gives more than 8 kW of its 50 kW"),
        (fuelled(generator(10), [0]), "diesel: never runs"),
        (fuelled(generator(10, min_load=0), [1]), "diesel: runs at only 10.0% of its rating"),
        (fuelled(generator(10, min_load=0.4), [1]), "diesel: spills 75.0% of its output"),
        (fuelled(generator(10), [8, 0] * 12), "diesel: starts 12.0 times a day"),
    ],
)
def test_a_fault_is_remarked_on(made, expected):
    assert any(each.startswith(expected) for each in advice(made)), advice(made)


def test_a_sound_design_gets_no_advice():
    assert advice(stored([4, 0], battery(2, **PRICED), 2)) == []
    assert advice(inverted(10, 8)) == []


def test_a_part_that_nothing_reaches_is_told_once():
    made = design(1, "a > b, store > b", a=source(2), b=load(2), store=battery(5))
    assert [str(w) for w in windwright.simulate(made).warnings] == ["store: nothing can charge it"]
    assert advice(made) == []


@pytest.mark.parametrize("name", windwright.examples())
def test_advice_on_an_example_holds_when_it_is_followed(name):
    made = windwright.load(f"example:{name}")
    before = windwright.simulate(made)
    for problem in advise(made, before):
        culprit, changed = problem.component, made.copy()
        if "never passes" in problem.message or "never drawn" in problem.message:
            changed.remove(culprit)
        elif "smaller one may do" in problem.message:
            size = "capacity" if "capacity" in made.components[culprit].values else "rated_power"
            changed.set(f"{culprit}.{size}", made.get(f"{culprit}.{size}") / 2)
        elif "not more room" in problem.message:
            assert before[f"{culprit}.highest_level"] < made.get(f"{culprit}.capacity") / 2
        after = windwright.simulate(changed, keep=())
        assert after["system.served"] == pytest.approx(before["system.served"], rel=1e-3), problem
