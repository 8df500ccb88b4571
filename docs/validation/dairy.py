"""The dairy farm (Abarikwu and Meroney, 1980)."""

from published import dairy_runs as runs

MACHINE = ("rated_kw", "rated_m_s", "cut_out_m_s")


def _machine(row):
    return [row.get(column) for column in MACHINE]


def generators():
    table = runs.tables_5_to_8()
    lines = [["Yield by the", "Same choice", "Its yield against the table's", "Its price"]]
    for method in ("coarse_sum", "exact_integral"):
        pairs = [(row, runs.choice_for(row, method)) for row in table]
        same = [(row, ours) for row, ours in pairs if _machine(row) == _machine(ours)]
        cells = [method.replace("_", " ").capitalize(), f"{len(same)} of {len(table)}"]
        for column in ("output_kwh", "cents_per_kwh"):
            ratios = [round(ours[column], 2) / row[column] for row, ours in same if column in row]
            cells.append(f"{min(ratios):.2%} to {max(ratios):.2%}")
        lines.append(cells)
    return lines


def small_herd():
    def text(figures):
        rating, _, _, speed, _, output, _, cents = figures
        return f"{rating:g} kW at {speed:g} m/s, {output:,.2f} kWh, {cents:.2f} ¢"

    return [
        ["Mean wind, m/s", "Table 5h", "Windwright"],
        *([str(v), text(row), text(runs.small_herd(v))] for v, row in runs.TABLE_5H.items()),
    ]


def comparisons():
    farm = (runs.TABLE_9["metered"], runs.TABLE_9["model"], runs.metered_farm())
    lines = [
        ["", "Real", "The report's model", "Windwright"],
        ["Cooling for 135 cows, kWh a year", *(f"{each:,.0f}" for each in farm)],
    ]
    for rating, row in runs.TABLE_10.items():
        ours = runs.prototype(rating)
        rotors = (row["real_rotor"], f"{row['rotor']:.1f}", f"{ours['rotor_diameter']:.1f}")
        costs = (row["real_cost"], f"{row['cost']:,}", f"{ours['cost']:,.0f}")
        lines += [[f"Rotor of {rating} kW, m", *rotors], [f"Cost of {rating} kW, $", *costs]]
    return lines


def hourly():
    result = runs.example()
    figures = [
        ("Heat taken from the milk", 30027.54, result["dairy.cooling"]),
        ("Electricity used", 30027.54, result["heat_pump.input"] + result["booster.input"]),
        ("The turbine's yield", 37238.19, result["turbine.produced"]),
        ("Surplus, less what is bought", 7210.64, result["grid.sold"] - result["grid.bought"]),
    ]
    return [
        ["kWh a year", "Printed", "The example"],
        *([name, *(f"{each:,.0f}" for each in values)] for name, *values in figures),
    ]


def storage():
    results = {days: runs.example({"days_stored.value": days}) for days in (0.5, 1, 2, 4)}
    return [
        ["Days stored", *(f"{days:g}" for days in results)],
        ["Bought from the grid, kWh", *(f"{r['grid.bought']:,.0f}" for r in results.values())],
    ]
