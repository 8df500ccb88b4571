"""Who is served first, by whom, and how equals share. Expected values are worked by hand."""

import pytest
from pytest import approx

import windwright
from designs import battery, design, errors, generator, load, part, run, source

BUS, GRID, DUMP = part("bus"), part("grid"), part("dump_load")


def test_the_default_order_of_a_step():
    result = run(
        2,
        "wind > bus > house, bank > bus > bank, grid > bus > grid, diesel > bus > dump",
        wind=source([1, 20]),
        bus=BUS,
        house=load([10, 2]),
        bank=battery(5, 0.4),
        grid=part("grid", import_limit=3, export_limit=6),
        diesel=generator(50),
        dump=part("dump_load", rated_power=4),
    )
    assert result["house.served_by"] == {"wind": 3, "bank": 2, "grid": 3, "diesel": 4}
    surplus = [result[p] for p in ("bank.charged", "grid.sold", "dump.dumped", "wind.spilled")]
    assert surplus == [5, 6, 4, 3]


def test_equal_loads_share_and_leftovers_are_offered_again():
    result = run(
        1, "wind > a, wind > b, wind > c", wind=source(10), a=load(1), b=load(9), c=load(9)
    )
    assert [result[f"{name}.served"] for name in "abc"] == approx([1, 4.5, 4.5])


def test_equal_sources_share_what_arrives_by_weight():
    result = run(
        1,
        "a > poor > house weight=3, b > good > house",
        a=source(50, carrier="dc"),
        b=source(50, carrier="dc"),
        poor=part("inverter", efficiency=0.5),
        good=part("inverter", efficiency=1),
        house=load(8),
    )
    assert result["house.served_by"] == approx({"a": 6, "b": 2})


def test_a_shorter_chain_goes_first_unless_a_weight_asks_to_share():
    parts = {"wind": source(6), "near": load(6), "line": part("line"), "far": load(6)}
    assert run(1, "wind > near, wind > line > far", **parts)["far.served"] == 0
    assert run(1, "wind > near weight=2, wind > line > far", **parts)["far.served"] == approx(2)


def test_a_supplier_with_fewer_consumers_goes_first():
    result = run(
        1, "wide > a, wide > b, narrow > a", wide=source(4), narrow=source(4), a=load(4), b=load(4)
    )
    assert result["system.unmet"] == 0


def test_equal_priorities_share_across_turns():
    result = run(
        1,
        "wind > house give_priority=1, wind > bank give_priority=1",
        wind=source(6),
        house=load(10),
        bank=battery(10),
    )
    assert (result["house.served"], result["bank.charged"]) == approx((3, 3))


def test_a_priority_acts_at_its_own_port_only():
    # The house still prefers what is left of the wind to the grid.
    result = run(
        1,
        "wind > dump give_priority=1, wind > house give_priority=2, grid > house",
        wind=source(5),
        dump=part("dump_load", rated_power=3),
        house=load(4),
        grid=GRID,
    )
    assert result["house.served_by"] == {"wind": 2, "grid": 2}


def test_the_taker_wins_where_the_ends_disagree():
    result = run(
        1,
        "s > a give_priority=1 take_priority=2, s > b give_priority=2 take_priority=1,"
        "t > a give_priority=2 take_priority=1, t > b give_priority=1 take_priority=2",
        s=source(1),
        t=source(1),
        a=load(1),
        b=load(1),
    )
    assert (result["a.served_by.t"], result["b.served_by.s"]) == (1, 1)


def test_priority_behind_a_shared_converter_holds_across_suppliers():
    result = run(
        1,
        "sun > inverter, bank > inverter > clinic give_priority=1,inverter > homes give_priority=2",
        sun=source(1, carrier="dc"),
        bank=battery(10, 1, carrier="dc"),
        inverter=part("inverter", efficiency=1, rated_power=4),
        clinic=load(3),
        homes=load(3),
    )
    assert (result["clinic.served"], result["homes.served"]) == approx((3, 1))


def test_two_wires_between_the_same_ports_make_an_interrupt():
    made = design(2, "wind > house give_priority=2", wind=source(3), house=load(3), bank=battery(9))
    made.connect("wind", "bank", give_priority=3)
    made.connect("wind", "bank", give_priority=1, when="= bank.level < 1")
    assert list(windwright.simulate(made).series["house.served"]) == [0, 3]


class TestNoLoadLoss:
    INVERTER = part("inverter", loss_curve=[[0, 1], [11, 1]])

    def test_two_weak_sources_pass_the_threshold_together(self):
        weak = source(0.8, carrier="dc")
        result = run(
            1,
            "a > inverter take_priority=1, b > inverter > house",
            a=weak,
            b=weak,
            inverter=self.INVERTER,
            house=load(5),
        )
        assert result["house.served"] == approx(0.6)

    def test_input_that_gives_nothing_goes_to_other_uses(self):
        result = run(
            1,
            "sun > inverter > house, sun > bank",
            sun=source(0.8, carrier="dc"),
            inverter=self.INVERTER,
            house=load(5),
            bank=battery(5, carrier="dc"),
        )
        assert (result["inverter.input"], result["bank.charged"]) == (0, 0.8)

    def test_two_converters_do_not_starve_each_other(self):
        result = run(
            1,
            "sun > one > house, sun > two > house",
            sun=source(1.5, carrier="dc"),
            one=self.INVERTER,
            two=self.INVERTER,
            house=load(5),
        )
        assert result["house.served"] == approx(0.5)


class TestStores:
    def test_a_store_under_its_minimum_stays_there(self):
        result = run(
            3,
            "bank > house, grid > house",
            bank=battery(100, 0.1, min_fill=0.2),
            grid=GRID,
            house=load(1),
        )
        assert (result["bank.final_level"], result["house.unmet"]) == (10, 0)

    @pytest.mark.parametrize(
        ("wires", "settings", "level"),
        [
            ("grid > bank", {}, 10),
            ("grid > bus > bank", {}, 0),
            ("grid > line > bank", {}, 10),
            ("grid > bus > bank", {"backup_fill": 0.3}, 3),
            ("grid > bank", {"backup_fill": 0}, 0),
        ],
    )
    def test_a_backup_charges_only_up_to_the_backup_fill(self, wires, settings, level):
        result = run(2, wires, grid=GRID, bus=BUS, line=part("line"), bank=battery(10, **settings))
        assert result["bank.final_level"] == approx(level)
        assert result["bank.backup_fill"] == level / 10

    @pytest.mark.parametrize("fill", [0, 1])
    def test_a_store_in_line_passes_flow_on_under_its_limits_and_losses(self, fill):
        bank = battery(1e-6, fill, charge_efficiency=0.9, discharge_efficiency=0.8, charge_power=5)
        result = run(2, "wind > bank > house", wind=source([2, 9]), bank=bank, house=load(7))
        assert result.series["house.served"] == approx([2 * 0.72, 5 * 0.72], abs=1e-5)

    def test_a_store_does_not_charge_in_a_step_in_which_it_discharged(self):
        result = run(
            1,
            "wind > line > house, wind > bank > house",
            wind=source(9),
            line=part("line", rated_power=1),
            bank=battery(10, 0.5),
            house=load(3),
        )
        assert (result["bank.discharged"], result["bank.charged"]) == (2, 0)

    def test_priorities_may_ask_for_both(self):
        result = run(
            1,
            "bank > house take_priority=1, wind > house take_priority=2, wind > bank",
            wind=source(9),
            bank=battery(10, 0.5),
            house=load(3),
        )
        assert (result["bank.discharged"], result["bank.charged"]) == (3, 8)

    def test_a_store_sells_only_through_a_wire_that_says_when(self):
        made = design(3, bank=battery(9, 1, discharge_power=2), grid=GRID)
        made.connect("bank", "grid")
        assert windwright.simulate(made)["grid.sold"] == 0
        made.connect("bank", "grid", when="= hour >= 1")
        assert windwright.simulate(made)["grid.sold"] == 4


class TestSecondFlows:
    def test_a_byproduct_comes_before_the_backups_of_its_carrier(self):
        result = run(
            1,
            "grid > pump > milk, pump > water, grid > heater > water",
            grid=GRID,
            pump=part("heat_pump", cop=3),
            heater=part("electric_heater"),
            milk=part("cooling_load", demand=4),
            water=part("heat_load", demand=10),
        )
        assert result["water.served_by"] == approx({"pump": 6, "grid": 4})

    def test_a_second_input_caps_its_converter(self):
        result = run(
            1,
            "wind > pump > field, spring > pump",
            wind=source(100),
            spring=source(7, carrier="water"),
            pump=part("pump", head=10),
            field=part("deferrable_load", carrier="water", amount=50, window=1),
        )
        assert result["field.served"] == approx(7)
        assert result["wind.used"] == approx(7 * 1000 * 9.80665 * 10 / 3.6e6 / 0.8)


def test_a_loop_that_would_make_energy_is_refused_by_name():
    def plant(fall):
        return design(
            1,
            "pump > lake > turbine > pump",
            pump=part("pump"),
            lake=part("reservoir", elevation=10),
            turbine=part("water_turbine", head=fall),
        )

    assert errors(plant(0)) == []
    [message] = errors(plant(100))
    assert all(name in message for name in ("pump", "lake", "turbine", "energy"))


def test_an_absurd_count_of_routes_is_refused():
    buses = {f"b{index}": BUS for index in range(12)}
    mesh = ", ".join(f"{a} > {b}" for a in buses for b in buses if a != b)
    [message] = errors(
        design(1, f"wind > b0, b11 > house, {mesh}", wind=source(1), house=load(1), **buses)
    )
    assert "routes" in message


def test_a_second_input_that_nothing_can_reach_stops_its_converter():
    result = run(
        1,
        "vessel > turbine > house, burner > turbine",
        vessel=part("air_vessel"),
        burner=part("burner"),
        turbine=part("air_turbine"),
        house=load(1),
    )
    assert result["house.served"] == 0


def test_a_source_and_a_backup_of_equal_priority_do_not_overfill_a_store():
    result = run(
        1,
        "wind > bank take_priority=1, grid > bank take_priority=1",
        wind=source(50),
        grid=GRID,
        bank=battery(10),
    )
    assert (result["wind.used"], result["grid.bought"]) == approx((5, 5))


def test_rounding_dust_in_an_emptied_store_does_not_keep_it_from_charging():
    result = run(
        4,
        "bank > house, grid > house, grid > bank",
        bank=battery(7, 1, discharge_efficiency=0.9, charge_power=2),
        grid=GRID,
        house=load(20),
    )
    assert result.series["bank.charged"] == approx([0, 2, 0, 2])


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_of_two_idle_converters_the_one_nearer_to_delivering_gets_the_input(names):
    near, far = names
    inverters = {
        name: part("inverter", rated_power=10, efficiency=0.5, no_load_loss=loss)
        for name, loss in ((near, 0.06), (far, 0.09))
    }
    wires = "sun > a > house, sun > b > house"
    result = run(1, wires, sun=source(1, carrier="dc"), house=load(5), **inverters)
    assert [result[f"{near}.input"], result[f"{far}.input"]] == approx([1, 0])
