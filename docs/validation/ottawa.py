"""Ottawa windpump and tank (Assam, 1986)."""

import windwright
from published import ottawa_runs as runs


def flows():
    figures = [
        (f"Flow at {speed:g} m/s, L/s", printed * 1000, runs.flow(speed) * 1000)
        for speed, printed in runs.PRINTED_FLOWS.items()
    ] + [
        (f"Mean flow, {name.capitalize()}, m³/d", printed, runs.mean_flow(name))
        for name, printed in runs.PRINTED_MEANS.items()
    ]
    return [
        ["", "Printed", "Windwright", "Difference"],
        *([name, f"{a:.4g}", f"{b:.4g}", f"{b / a - 1:+.2%}"] for name, a, b in figures),
    ]


def tank():
    rows = [["Tank for 15 m³/d, m³", "80%", "85%", "90%", "95%", "100%"]]
    rows.append(["Printed", "", "", "", "", "400"])
    for seed in (1, 2, 3):
        design = runs.example()
        design.set("run.seed", seed)
        found = windwright.run_study(design, "village_tank", workers=1).rows
        rows.append([f"Seed {seed}", *(f"{row['capacity']:.0f}" for row in found)])
    return rows
