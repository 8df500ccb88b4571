"""The data files that a design's studies name among their values."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from windwright.design.model import Design
from windwright.errors import WindwrightError
from windwright.records.series import OptionalSeries, Series
from windwright.records.stored import SAMPLE_PREFIX, WeatherSource
from windwright.studies.base import study_kinds
from windwright.studies.changes import Changes, changed, setting_at
from windwright.studies.parameters import ByPath, Scenarios, by_path

FileChange = Callable[[str, Mapping[str, Any], str | None], Mapping[str, Any]]
"""From a study's name, a ``{ file = ... }`` table and its unit, to what is written instead.
Weather has no unit."""


def map_study_files(design: Design, change: FileChange) -> dict[str, Mapping[str, Any]]:
    """The design's studies, with each file changed. What names no file stays as it is written."""
    return {name: _Study(design, name, change).table() for name in design.studies}


class _Study:
    def __init__(self, design: Design, name: str, change: FileChange) -> None:
        self._design, self._name, self._change = design, name, change

    def table(self) -> Mapping[str, Any]:
        written = self._design.studies[self._name]
        table, kind = dict(written), study_kinds().get(str(written.get("kind")))
        if "set" in table:
            table["set"] = self._paths(written["set"], listed=False)
            with suppress(WindwrightError):  # The study's own checks name a wrong path.
                self._design = changed(self._design, by_path(written["set"]))
        for key, parameter in kind.parameters.items() if kind else ():
            if key == "set" or not isinstance(raw := table.get(key), Mapping):
                continue
            if isinstance(parameter, Scenarios):
                table[key] = {name: self._paths(each, listed=False) for name, each in raw.items()}
            elif isinstance(parameter, ByPath):
                table[key] = self._paths(raw, listed=True)
        return table

    def _paths(self, raw: Any, listed: bool) -> Any:
        """A table with a value, or else a list of values, for each path."""
        if not isinstance(raw, Mapping):
            return raw
        entries = self._whole_files(by_path(raw), listed)
        new = dict(entries)
        for path, value in entries.items():
            if not listed:
                new[path] = self._value(path, value)
            elif isinstance(value, list):
                new[path] = [self._value(path, each) for each in value]
        return raw if new == entries else new

    def _whole_files(self, entries: Changes, listed: bool) -> Changes:
        """A record has no file's name or options, so a change of one becomes one of its table."""
        outers, whole = [path.rpartition(".")[0] for path in entries], Changes()
        for (path, value), outer in zip(entries.items(), outers, strict=True):
            table, option = None, path.rpartition(".")[2]
            with suppress(WindwrightError):
                table = whole.get(outer) or self._design.get(outer)
            if not (isinstance(table, Mapping) and "file" in table):
                whole[path] = value
            elif not listed:
                whole[outer] = {**table, option: value}
            elif isinstance(value, list) and outers.count(outer) == 1:
                whole[outer] = [{**table, option: each} for each in value]
            else:
                whole[path] = value
        return whole

    def _value(self, path: str, raw: Any) -> Any:
        try:
            setting = setting_at(self._design, path)
        except WindwrightError:
            return raw
        weather = isinstance(setting.parameter, WeatherSource)
        bare = weather and isinstance(raw, str) and not raw.startswith(SAMPLE_PREFIX)
        table = {"file": raw} if bare else raw
        takes_files = weather or isinstance(setting.parameter, Series | OptionalSeries)
        if not (takes_files and isinstance(table, Mapping) and "file" in table):
            return raw
        new = self._change(self._name, table, None if weather else setting.unit)
        return raw if new == table else new
