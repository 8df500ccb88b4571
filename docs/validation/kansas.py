"""Kansas irrigation (Buck, 1976)."""

from published import kansas_runs as runs


def flywheel():
    end, example = runs.equation_model(), runs.example("flywheel")
    figures = [
        ("Load factor", ".3f", 0.610, end["loadfac"], example["pumping.mean"]),
        ("Second surplus index", ".2f", 978.81, end["tesw2"], example["rotor.shed"] / 3),
        ("Tractor energy, kWh", ",.0f", 6600, end["tteu"], example["tractor.produced"]),
    ]
    return [
        ["", "Printed", "Its equations as blocks", "The example"],
        *([name, *(format(each, form) for each in values)] for name, form, *values in figures),
    ]


def costs():
    plants = [
        ("flywheel", runs.printed_flywheel_costs, {10: "$1,916 / $0.18", 20: "$1,399 / $0.14"}),
        ("hydrogen", runs.printed_hydrogen_costs, {10: "$1,444 / $0.13", 20: "$1,054 / $0.10"}),
    ]
    rows = [["A month / a kWh", "Printed", "With the printed price and energy", "The example"]]
    for name, as_printed, terms in plants:
        for years, printed in terms.items():
            found = as_printed(years), runs.example(name, {"economics.lifetime": years}).costs
            cells = [f"${each['monthly_payment']:,.0f} / ${each['per_kwh']:.3f}" for each in found]
            rows.append([f"{name.capitalize()}, {years} years", printed, *cells])
    return rows


def hydrogen():
    result = runs.example("hydrogen")
    return [
        ["", "Printed", "The example"],
        ["Capital", "$109,260", f"${result['costs.capital']:,.0f}"],
        ["Pumping, kWh", "129,600", f"{result['pump.served']:,.0f}"],
        ["Propane", "$26", f"${result['propane.fuel_cost']:,.0f}"],
    ]
