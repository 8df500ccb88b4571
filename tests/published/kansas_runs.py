"""Runs of Buck, Wind Powered Irrigation in Kansas (1976), for its tests and the validation page."""

import windwright
from windwright import Design

SEASON_HOURS = 90 * 24

# Option 1 under the report's names, with the numbers of its equations in section 3.2.
# A level's rate is per hour, so a level that is set anew has the rate (new - old) / step.
LEVELS = {
    "tae": (750, "= (fwe - tae) / step + (ptfw - fwpu + tpu) * 0.95 * 0.95"),  # 1
    "tteu": (0, "= tpu / 0.95"),  # 11
    "down": (0, "= (ssi * (down + (3 if fwe < 500 else 0)) - down) / step"),  # 12
    "last_dtar": (1, "= (dtar - last_dtar) / step"),  # What equation 7 reads.
    "tesw1": (0, "= esw1 / 3"),  # 16
    "tesw2": (0, "= esw2 / 3"),  # 18
    "dntot": (0, "= tdtar / 24"),  # 21
}
ROTOR = "0.3 * 8.36e-5 * 1100 * ({} ^ 3 * exp(0.42857 * log(5)) - 8 ^ 3)"
FORMULAS = {
    "fwe": "= min(1000, tae)",  # 2
    "ptfw": "= max(pfr, 0)",  # 3
    "pfr": f"= {ROTOR.format('wsa')}",  # 4
    "wsa": "= min(ws, 22)",  # 5
    "fwpu": "= (ppd if down >= 16 else 0) if last_dtar >= 2 else ppd",  # 7
    "ppd": "= 100 / 0.9",  # 8
    "tpu": "= tpifw if down >= 16 else 0",  # 9
    "tpifw": "= 100 * 0.95",  # 10
    "dtar": "= 1 if fwe >= 500 else ppd",  # 13
    "ssi": "= hour != 0",  # 14
    "esw1": "= max(tae - 1000, 0)",  # 15
    "esw2": f"= {ROTOR.format('ws')} - pfr if ws >= 22 else 0",  # 17
    "cc": "= tteu * 0.2 + 1100 * 100 + 1000 * 35",  # 19
    "tdtar": "= (min(15, down) if ssi == 0 else 0) * 8",  # 20
    "loadfac": "= 1 - dntot / max(time, step)",  # 22
}


def summer_knots():
    record = windwright.load("example:kansas-flywheel").records["dodge-city"]
    return record.columns["value"]


def equation_model():
    """The result of the report's own model. Its last step only shows the state at day 90."""
    design = Design(run={"start": "1965-06-01", "step": "3 h", "duration": SEASON_HOURS + 3})
    design.add("ws", "formula", value={"values": [0, *summer_knots()], "step": "3 h"})  # 6
    for name, (initial, rate) in LEVELS.items():
        design.add(name, "level", initial=initial, rate=rate)
    for name, value in FORMULAS.items():
        design.add(name, "formula", value=value)
    result = windwright.simulate(design)
    return {name: result.series[f"{name}.value"][-1] for name in design.components}


def example(name, settings=()):
    design = windwright.load(f"example:kansas-{name}")
    for path, value in dict(settings).items():
        design.set(path, value)
    return windwright.simulate(design)


def printed_flywheel_costs(years):
    """The example's plant with the printed season: 131,695 kWh, and 6,600 from the tractor."""
    design = windwright.load("example:kansas-flywheel")
    design.set("economics.lifetime", years)
    design.set("pump.demand", 131_695 / SEASON_HOURS)
    design.disconnect("transmission", "pump")
    design.add("stored", "source", carrier="shaft", supply=(131_695 - 6600) / SEASON_HOURS)
    design.connect("stored", "pump")
    return windwright.simulate(design).costs


def printed_hydrogen_costs(years):
    """The example at the printed price of $109,260, and with hydrogen enough, as in print."""
    settings = {
        "economics.lifetime": years,
        "gas_well.capital_cost": 109_260 - 108_942,
        "gas_well.initial_fill": 0.5,
    }
    return example("hydrogen", settings).costs
