"""Runs of Assam's windpump thesis (Ottawa, 1986), for its tests and the validation page."""

import windwright

# Tables 4 and 2. The bin for 4 to 5 m/s is misprinted as 19.95.
HISTOGRAM = [7.74, 14.45, 14.98, 20.05, 9.95, 12.31, 8.52, 4.91, 4.24, 1.22, 0.72, 0.53]
HISTOGRAM += [0.14, 0.13, 0.049, 0.026]
MEANS = [4.42, 4.42, 4.58, 4.66, 4.03, 3.63, 3.27, 3.15, 3.54, 3.83, 4.20, 4.29]
PRINTED_FLOWS = {8.5: 9.33e-4, 4.0: 2.74e-4}
PRINTED_MEANS = {"histogram": 25.85, "weibull": 24.70, "rayleigh": 24.40}


def example():
    return windwright.load("example:ottawa-windpump")


def _pumped(wind):
    """m³/h over a year."""
    design = example()
    design.set("site.wind_speed", wind)
    design.set("run.duration", "365 d")
    return windwright.simulate(design, keep=[])["mill.produced"] / 8760


def flow(speed):
    """m³/s."""
    return _pumped(speed) / 3600


def mean_flow(distribution):
    """m³/d."""
    monthly = example().get("site.wind_speed")
    winds = {
        "histogram": {"histogram": HISTOGRAM},
        "weibull": {key: monthly[key] for key in ("weibull_scale", "weibull_k")},
        # A Rayleigh distribution's mean is its scale times √π / 2.
        "rayleigh": {"weibull_scale": [mean / 0.886227 for mean in MEANS]},
    }
    return _pumped(winds[distribution]) * 24
