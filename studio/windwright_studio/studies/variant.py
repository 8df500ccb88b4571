"""The design with one of a study's values in place, so that the inspector's editors can edit it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from windwright import Design, WindwrightError
from windwright.engine.resolution import Resolution, resolve
from windwright.studies.changes import changed
from windwright_studio.document import Draft, Selection
from windwright_studio.studies.binding import StudyBinding


class Variant:
    """Of what is done to it, the study keeps that value, and the project any imported data."""

    def __init__(self, entry: StudyBinding, index: int | None) -> None:
        """``index`` is the value's place, if the study's entry is a list of them."""
        self._entry, self._index, self._path = entry, index, entry.keys[-1]
        self._known: tuple[Design, Design, Resolution] | None = None

    @property
    def design(self) -> Design:
        return self._look()[1]

    @property
    def resolution(self) -> Resolution:
        return self._look()[2]

    @contextmanager
    def editing(self, label: str, gesture: object = None) -> Iterator[Draft]:
        entry, trial = self._entry, Draft(self.design.copy(), Selection())
        yield trial
        if self._value() is None:  # It has gone, while a dialog for it was open.
            return
        value = trial.design.get(self._path)
        value = [] if value is None else value  # A file cannot hold "nothing".
        if self._index is not None:
            value = [value if i == self._index else each for i, each in enumerate(entry.raw)]
        label = f"{label} in the study {entry.study}"
        with entry.workspace.document.editing(label, gesture) as draft:
            entry.write_into(draft.design, value)
            draft.design.records.update(trial.design.records)

    def _value(self) -> Any:
        raw = self._entry.raw
        if self._index is None:
            return raw
        return raw[self._index] if isinstance(raw, list) and self._index < len(raw) else None

    def _look(self) -> tuple[Design, Design, Resolution]:
        whole = self._entry.design
        if not self._known or self._known[0] is not whole:
            design = whole
            with suppress(WindwrightError):  # Its component may have gone.
                design = changed(whole, {self._path: self._value()})
            self._known = whole, design, resolve(design)
        return self._known
