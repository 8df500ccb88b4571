"""Small designs for tests, written in few words."""

from itertools import pairwise
from pathlib import Path

import windwright

CASES = Path(__file__).parent / "cases"
IDEAL = {"charge_efficiency": 1, "discharge_efficiency": 1}


def hourly(*values):
    return {"values": list(values), "step": "1 h"}


def source(supply, **more):
    return {"kind": "source", "supply": _series(supply), **more}


def load(demand, **more):
    return {"kind": "electric_load", "demand": _series(demand), **more}


def battery(capacity, fill=0, **more):
    return {"kind": "battery", "capacity": capacity, "initial_fill": fill, **IDEAL, **more}


def generator(rating, **more):
    return {"kind": "generator", "rated_power": rating, **more}


def part(kind, **values):
    return {"kind": kind, **values}


def design(hours, wires="", *, step="1 h", **components):
    """``wires`` is such as "a > b > c, d > b take_priority=1"; settings go to the last wire."""
    made = windwright.Design(run={"step": step, "duration": hours})
    for name, values in components.items():
        made.add(name, values["kind"], **{k: v for k, v in values.items() if k != "kind"})
    for chain in filter(str.strip, wires.split(",")):
        names = [word for word in chain.split() if "=" not in word and word != ">"]
        settings = dict(word.split("=") for word in chain.split() if "=" in word)
        for start, end in pairwise(names[:-1]):
            made.connect(start, end)
        made.connect(*names[-2:], **{key: float(value) for key, value in settings.items()})
    return made


def run(hours, wires="", **more):
    result = windwright.simulate(design(hours, wires, **more), keep=["*"])
    assert result.balance_error < 1e-12
    return result


def errors(made):
    return [str(problem) for problem in windwright.check(made) if problem.severity == "error"]


def _series(value):
    return hourly(*value) if isinstance(value, list) else value
