"""A study's result, and how it stands to the design as that changes."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from windwright import Design, StudyResult, WindwrightError, apply_row
from windwright.studies.changes import changed
from windwright.studies.parameters import plain
from windwright.studies.result import Row
from windwright.studies.standing import (
    STANDING,
    chosen_paths,
    same_but_for,
    same_study,
    same_system,
)


def is_usable(row: Row) -> bool:
    """Whether a row is a design: one that failed, or for which no size would do, is not."""
    return "figures" in row and not row.get("error")


@dataclass(eq=False)
class Finished:
    design: Design | None
    """The one that was studied, if that is known."""
    result: StudyResult
    adopted: list[int] = field(default_factory=list)
    """The rows that have been made the design, the latest first."""

    def row_of(self, design: Design) -> int | None:
        """Which of the adopted rows a design is."""
        if self.design is None:
            return None
        return next((row for row in self.adopted if same_system(self.studied(row), design)), None)

    def matches(self, design: Design, name: str) -> bool:
        """Whether the study is as it was, and the design too, but for what the study chooses."""
        if self.design is None:
            return False
        then, now = self.design.studies.get(self.result.name, {}), design.studies.get(name, {})
        return same_study(then, now) and (
            same_but_for(self._chosen, self.design, design) or self.row_of(design) is not None
        )

    @cached_property
    def _chosen(self) -> list[str]:
        assert self.design
        return chosen_paths(self.result, self.design.studies.get(self.result.name, {}))

    def studied(self, row: int, otherwise: Design | None = None) -> Design:
        """The design whose figures a row shows."""
        return apply_row(self.design or otherwise or Design(), self.result.rows[row])

    def adopt(self, row: int, design: Design) -> Design:
        """The design with a row's changes, and with none left over from an earlier row."""
        start = design.copy()
        for earlier in self.adopted if self.design else ():
            for path, value in self._before(earlier).items():
                with suppress(WindwrightError):  # Its component may have gone since.
                    if design.get(path) == self.result.rows[earlier]["changes"][path]:
                        start.set(path, value)
        chosen = apply_row(start, self.result.rows[row])
        self.adopted = [row, *(each for each in self.adopted if each != row)]
        return chosen

    def _before(self, row: int) -> dict[str, Any]:
        """What a row's changes replaced."""
        assert self.design
        return {path: self.design.get(path) for path in self.result.rows[row]["changes"]}

    def named(self, name: str, **more: Any) -> StudyResult:
        return replace(self.result, summary={**self.result.summary, "name": name, **more})

    def to_save(self, design: Design, name: str) -> StudyResult:
        standing: dict[str, Any] = {"current": self.matches(design, name)}
        if standing["current"] and (row := self.row_of(design)) is not None:
            try:
                standing |= {"row": row, "before": plain(self._before(row))}
            except WindwrightError:  # A value that JSON cannot hold must not stop the saving.
                standing["current"] = False
        return self.named(name, **{STANDING: standing})

    @classmethod
    def from_saved(cls, result: StudyResult, design: Design) -> Self:
        standing: Mapping[str, Any] = result.summary.get(STANDING, {"current": True})
        with suppress(WindwrightError, LookupError, TypeError, AttributeError):
            if standing["current"]:
                rows = [standing["row"]] if "row" in standing else []
                finished = cls(changed(design, standing.get("before", {})), result, rows)
                if not rows or finished.row_of(design) is not None:
                    return finished
        return cls(None, result)
