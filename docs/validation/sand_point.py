"""The Sand Point case, against what Microgrids.py 0.3.1 gives for it."""

import re

import windwright
from designs import CASES

CASE = CASES / "electric" / "sand-point.toml"
FIGURES = {
    "costs.net_present": "Net present cost, $",
    "costs.per_kwh": "Cost of a kWh, $",
    "turbine.produced": "Wind, kWh",
    "turbine.spilled": "Spilled, kWh",
    "battery.discharged": "From the battery, kWh",
    "diesel.produced": "From the generator, kWh",
    "diesel.hours": "Its running time, h",
    "diesel.fuel": "Its fuel, L",
}


def agreement():
    expected = r"# expect: (?:components\.)?(\S+) = (\S+)"
    peer = dict(re.findall(expected, CASE.read_text(encoding="utf-8")))
    result = windwright.simulate(windwright.load(CASE), keep=[])
    return [
        ["", "Microgrids.py", "Windwright"],
        *(
            [name, f"{float(peer[path]):,.9g}", f"{result[path]:,.9g}"]
            for path, name in FIGURES.items()
        ),
    ]
