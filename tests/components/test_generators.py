from pytest import approx

from designs import battery, generator, load, part, run, source

BUS = part("bus")


def test_generators_start_one_at_a_time_cheapest_first():
    result = run(
        3,
        "dear > house, cheap > house",
        dear=generator(10, fuel_price=2),
        cheap=generator(10, fuel_price=1),
        house=load([0, 8, 15]),
    )
    assert list(result.series["cheap.produced"]) == [0, 8, 10]
    assert list(result.series["dear.running"]) == [0, 0, 1]


def test_priority_goes_before_cost_and_no_minimum_load_is_wasted():
    result = run(
        2,
        "dear > house take_priority=1, cheap > house take_priority=2",
        dear=generator(10, fuel_price=2, min_load=0.4),
        cheap=generator(10, fuel_price=1, min_load=0.4),
        house=load([8, 11]),
    )
    assert list(result.series["dear.produced"]) == [8, 7]
    assert list(result.series["cheap.produced"]) == [0, 4]


def test_a_generator_starts_only_for_a_shortfall_that_it_can_reach():
    result = run(
        1,
        "wind > line, diesel > line > near, wind > far",
        wind=source(5),
        diesel=generator(10),
        line=part("line", rated_power=2),
        near=load(9),
        far=load(3),
    )
    assert (result["near.unmet"], result["diesel.hours"]) == (7, 0)


def test_rounding_error_starts_no_generator():
    result = run(
        1,
        "a > house, b > house, diesel > house",
        a=source(0.1),
        b=source(0.7),
        house=load(0.8),
        diesel=generator(9),
    )
    assert (result["diesel.starts"], result["house.reliability.time"]) == (0, 1)


def test_minimum_load_that_nothing_takes_is_spilled_and_burns_fuel():
    result = run(
        1, "diesel > house", diesel=generator(10, min_load=0.5, fuel_price=2), house=load(1)
    )
    assert (result["diesel.produced"], result["diesel.spilled"]) == (5, 4)
    litres = 0.08 * 10 + 0.25 * 5
    assert (result["diesel.fuel"], result["diesel.fuel_cost"]) == approx((litres, 2 * litres))
    assert result["system.emissions"] == approx(2.68 * litres)


def test_a_fuel_table_is_extended_in_straight_lines():
    diesel = generator(100, fuel_curve=[[25, 10], [50, 15], [75, 25]])
    result = run(4, "diesel > house", diesel=diesel, house=load([0, 5, 60, 100]))
    assert result.series["diesel.fuel"] == approx([0, 6, 19, 35])


def test_a_generator_runs_for_its_minimum_time():
    diesel = generator(10, min_run_time="3 h")
    result = run(6, "diesel > house", diesel=diesel, house=load([1, 0, 0, 0, 1, 0]))
    assert list(result.series["diesel.running"]) == [1, 1, 1, 0, 1, 1]


def test_one_that_is_held_on_serves_before_another_starts():
    result = run(
        2,
        "small > house, large > house",
        small=generator(5, fuel_price=1),
        large=generator(20, fuel_price=2, min_run_time=2),
        house=load([9, 3]),
    )
    assert list(result.series["small.running"]) == [1, 0]


def test_cycle_charging_to_full_stops_although_the_battery_leaks():
    result = run(
        4,
        "diesel > bus > house, bank > bus > bank",
        diesel=generator(20, strategy="cycle_charging", set_point=1),
        bank=battery(10, self_discharge=0.05),
        bus=BUS,
        house=load(1),
    )
    assert list(result.series["diesel.running"]) == [1, 0, 0, 0]


def test_reserve_starts_a_generator_and_its_shortfall_is_not_unmet_load():
    def with_reserve(**shares):
        return run(
            2,
            "wind > house, diesel > house",
            wind=source([12, 10]),
            diesel=generator(0.5),
            house=load(10, **shares),
        )

    assert with_reserve()["diesel.hours"] == 0
    result = with_reserve(reserve=0.1)
    assert list(result.series["diesel.running"]) == [0, 1]
    assert (result["diesel.produced"], result["house.unmet"]) == (0, 0)
    assert result["house.reserve_shortfall"] == approx(0.5)


def test_a_generator_of_size_zero_is_absent():
    result = run(1, "diesel > house", diesel=generator(0, capital_cost=900), house=load(1))
    assert (result["diesel.hours"], result["costs.capital"]) == (0, 0)
