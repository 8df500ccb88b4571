"""The editor of the site's weather: a sample year, imported data or a file."""

from collections.abc import Mapping
from typing import Any

from windwright.records.readers.samples import SAMPLES
from windwright.records.stored import SAMPLE_PREFIX, WeatherSource
from windwright_studio.importing.opening import choose_file
from windwright_studio.inspector import data_files
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, combo_box, edits
from windwright_studio.widgets import column, label, tip


@edits(WeatherSource)
class WeatherEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.box, self._summary = combo_box(), label(role="muted", wrap=True)
        self._options: list[tuple[str, Any]] = []
        self.box.activated.connect(self._commit)
        column(self.box, self._summary, on=self, gap=3)
        self.setFocusProxy(self.box)

    def refresh(self) -> None:
        raw, records = self.binding.raw, self.binding.design.records
        weathers = {name: each for name, each in records.items() if data_files.is_weather(each)}
        options: list[tuple[str, Any]] = [
            ("No weather file", None),
            *((f"{place} (typical year)", SAMPLE_PREFIX + key) for key, place in SAMPLES.items()),
            *((f"{name} (imported)", {"record": name}) for name in weathers),
        ]
        if raw not in [value for _, value in options]:
            named = raw.get("file", raw) if isinstance(raw, Mapping) else raw
            options.append((str(named or ""), raw))
        if options != self._options:
            self._options = options
            self.box.clear()
            self.box.addItems([*(text for text, _ in options), "From a file…"])
        self.box.setCurrentIndex([value for _, value in options].index(raw))
        record = weathers.get(str(raw.get("record"))) if isinstance(raw, Mapping) else None
        self._summary.setText(data_files.summary(record, "$") if record else "")
        self._summary.setToolTip(tip("\n".join(record.notes) if record else ""))
        self._summary.setVisible(record is not None)

    def _commit(self, index: int) -> None:
        if index < len(self._options):
            self.binding.write(self._options[index][1])
        else:
            choose_file(self, self.binding.workspace, self.binding)
            self.refresh()
