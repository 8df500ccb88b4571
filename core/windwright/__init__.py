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
from windwright.files.opening import load, load_result, load_studies, save
from windwright.report.writing import write_report
from windwright.results.comparison import Comparison, compare
from windwright.results.result import Result
from windwright.results.simulate import Progress, simulate
from windwright.studies.bench import StudyProgress
from windwright.studies.result import StudyResult, apply_row
from windwright.studies.running import check_study
from windwright.study import run_study

__version__ = "0.1.0"
__all__ = [
    "CancelledError",
    "Comparison",
    "Design",
    "DesignError",
    "FileError",
    "Note",
    "Part",
    "Problem",
    "Progress",
    "Record",
    "Result",
    "StudyProgress",
    "StudyResult",
    "WindwrightError",
    "Wire",
    "apply_row",
    "check",
    "check_study",
    "compare",
    "embed",
    "examples",
    "load",
    "load_result",
    "load_studies",
    "run_study",
    "save",
    "simulate",
    "write_report",
]
