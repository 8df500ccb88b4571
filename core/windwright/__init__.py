"""Windwright: design wind power systems with storage, and see how they perform and what they cost.

>>> design = windwright.load("example:island-village")
>>> design.set("battery.capacity", 400)
>>> windwright.simulate(design)["costs.per_kwh"]

The names in ``__all__`` are public. Everything else may change.
"""

from windwright.design.model import Design, Note, Part, Wire
from windwright.design.record import Record
from windwright.engine.assembly import check
from windwright.errors import CancelledError, DesignError, FileError, Problem, WindwrightError
from windwright.files.embed import embed
from windwright.files.examples import examples
from windwright.files.opening import load, load_result, save
from windwright.results.result import Result
from windwright.results.simulate import Progress, simulate

__version__ = "0.1.0"
__all__ = [
    "CancelledError",
    "Design",
    "DesignError",
    "FileError",
    "Note",
    "Part",
    "Problem",
    "Progress",
    "Record",
    "Result",
    "WindwrightError",
    "Wire",
    "check",
    "embed",
    "examples",
    "load",
    "load_result",
    "save",
    "simulate",
]
