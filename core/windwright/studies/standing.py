"""Whether a study's result still holds for a design that may have changed since."""

from collections.abc import Mapping
from typing import Any

from windwright.design.formula import is_formula
from windwright.design.model import Design
from windwright.errors import WindwrightError
from windwright.studies.base import study_kinds
from windwright.studies.changes import changed
from windwright.studies.result import StudyResult

STANDING = "standing"
"""The key of a saved summary that says how it stands to the design that was saved with it."""


def same_system(one: Design, other: Design) -> bool:
    """Whether two designs differ only in what a run ignores, such as the layout."""
    parts = ("components", "wires", "site", "run", "economics", "records")
    return all(getattr(one, part) == getattr(other, part) for part in parts)


def was_current(saved: StudyResult) -> bool:
    """Whether it held for the design that it was saved with."""
    standing = saved.summary.get(STANDING)
    return not isinstance(standing, Mapping) or bool(standing.get("current"))


def same_study(then: Mapping[str, Any], now: Mapping[str, Any]) -> bool:
    return {**then, "note": ""} == {**now, "note": ""}


def chosen_paths(result: StudyResult, table: Mapping[str, Any]) -> list[str]:
    """The parameters that the study sets for itself, so that the design's values do not matter."""
    kind = study_kinds().get(result.summary["kind"])
    if not (kind and kind.overrides) or _has_formula(table.get("vary")):
        return []
    rows = [row["changes"] for row in result.rows if "figures" in row]
    return [path for path in rows[0] if all(path in each for each in rows)] if rows else []


def same_but_for(paths: list[str], then: Design, now: Design) -> bool:
    try:
        return same_system(then, changed(now, {path: then.get(path) for path in paths}))
    except WindwrightError:  # A component has gone, or a table has become a number.
        return False


def still_holds(result: StudyResult, then: Design, now: Design) -> bool:
    table = then.studies.get(result.name, {})
    if not same_study(table, now.studies.get(result.name, {})):
        return False
    return same_but_for(chosen_paths(result, table), then, now)


def _has_formula(written: Any) -> bool:
    """A range that is a formula may be of the very value that is varied."""
    if isinstance(written, Mapping):
        return any(map(_has_formula, written.values()))
    return is_formula(written)
