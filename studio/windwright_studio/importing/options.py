"""A field for each of a reader's options. What the reader found stands in it, in grey."""

from collections.abc import Iterable
from dataclasses import Field, fields
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QWidget

from windwright.records.readers import CurveReading, Reading, ReadOptions
from windwright.records.readers.options import NO_COLUMN
from windwright.records.readers.reading import Kind
from windwright_studio.inspector.editors import combo_box
from windwright_studio.inspector.entry import to_text
from windwright_studio.widgets import column, label, restyle, row, sentence, tip

LABEL_WIDTH = 104
_TIMES = ("time_column", "time_zone", "utc_offset", "stamps", "date_order", "step")
_FILE = ("sheet", "decimal", "encoding")
GROUPS: dict[Kind, dict[str, tuple[str, ...]]] = {
    "weather": {
        "Wind": ("column", "unit", "height", "direction_column", "gaps"),
        "Times": _TIMES,
        "Air": ("temperature_column", "temperature_unit", "pressure_column", "pressure_unit"),
        "Sun": ("ghi_column", "dni_column", "dhi_column", "radiation_unit"),
        "File": ("name", "missing", *_FILE),
    },
    "load": {
        "Values": ("column", "unit", "readings", "export", "gaps"),
        "Times": _TIMES,
        "File": ("name", "missing", *_FILE),
    },
    "curve": {"Curve": ("name", "column", "unit", "speed_unit"), "File": _FILE},
}
LABELS = {
    "height": "Height (m)",
    "name": "Which one",
    "time_column": "Column",
    "gaps": "Long gaps",
    "time_zone": "File's time zone",
    "utc_offset": "Site's UTC offset",
    "stamps": "A time marks",
    "missing": "No-value code",
    "ghi_column": "Global",
    "dni_column": "Direct",
    "dhi_column": "Diffuse",
    "temperature_unit": "Its unit",
    "pressure_unit": "Its unit",
    "radiation_unit": "Their unit",
}
UNSTATED: dict[str, object] = {"time_zone": "the site's own", "height": "not stated"}
WORDS = {
    "typical": "Copy the nearest days",
    "interpolate": "Draw a straight line",
    "zero": "Fill with zeros",
    "longest": "Keep the longest stretch",
    "interval": "Per interval",
    "cumulative": "A running total",
    "day-first": "Day first",
    "month-first": "Month first",
    "year-first": "Year first",
}
_SPEED_UNITS = ("m/s", "km/h", "mph", "knots")
UNITS: dict[Kind, tuple[str, ...]] = {
    "weather": _SPEED_UNITS,
    "load": ("kW", "kWh", "W", "Wh", "MW", "MWh"),
    "curve": ("kW", "W", "MW"),
}
USUAL = {
    "speed_unit": _SPEED_UNITS,
    "temperature_unit": ("°C", "°F", "K"),
    "pressure_unit": ("hPa", "kPa", "Pa", "inHg", "mmHg"),
    "radiation_unit": ("W/m²", "Wh/m²", "kWh/m²", "J/cm²", "MJ/m²"),
    "step": ("1 min", "10 min", "15 min", "30 min", "1 h", "1 day"),
    "time_zone": ("UTC", *(f"UTC{hours:+d}" for hours in range(-11, 14) if hours)),
    "encoding": ("utf-8", "utf-16", "cp1252", "cp1251"),
}
_CHOICES = {choice for each in fields(ReadOptions) for choice in each.metadata["choices"]}


def in_words(choice: str) -> str:
    """A fixed choice as a phrase. The name of a column or a unit stays as it is."""
    return WORDS.get(choice, sentence(choice)) if choice in _CHOICES else choice


class OptionField(QWidget):
    """Its list starts with an entry that leaves the choice to the reader."""

    edited = Signal()

    def __init__(self, option: "Field[Any]") -> None:
        super().__init__()
        self.name, self.given = option.name, ""
        self._choices: tuple[str, ...] = option.metadata["choices"]
        title = LABELS.get(self.name, sentence(self.name.removesuffix("_column").replace("_", " ")))
        self.box, heading = combo_box(), label(title)
        heading.setFixedWidth(LABEL_WIDTH)
        self.box.setAccessibleName(title)
        self.box.setEditable(True)
        self.box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        entry = self.box.lineEdit()
        assert entry
        self.entry = entry
        self.box.setCompleter(QCompleter(self))  # Its own would finish "1" as "10".
        self.setToolTip(tip(option.metadata["help"]))
        self.box.activated.connect(self._pick)
        self.entry.editingFinished.connect(self._commit)
        row(heading, self.box, on=self, gap=4).setStretch(1, 1)
        self._offered: tuple[str, ...] | None = None
        self.offer(())

    def offer(self, values: Iterable[str]) -> None:
        if (offered := self._choices or tuple(values)) == self._offered:
            return
        self._offered = offered
        self.box.clear()
        self.box.addItem("As the reader finds", "")
        for value in offered:
            self.box.addItem(self._shown(value), value)
        self.box.view().setMinimumWidth(min(self.box.view().sizeHintForColumn(0) + 24, 480))
        self.give(self.given)

    def show_found(self, value: object) -> None:
        self.entry.setPlaceholderText(self._shown(to_text(value)) or "–")

    def give(self, value: str) -> None:
        self.given = value
        self.box.setCurrentIndex(max(self.box.findData(value), 0))
        self.entry.setText(self._shown(value))
        self.entry.setCursorPosition(0)

    def _shown(self, value: str) -> str:
        return in_words(value) if self._choices else value

    def _pick(self, index: int) -> None:
        self._change(self.box.itemData(index))

    def _commit(self) -> None:
        text = self.entry.text().strip()
        listed = self.box.findText(text, Qt.MatchFlag.MatchExactly)
        self._change(self.box.itemData(listed) if listed >= 0 else text)

    def _change(self, value: str) -> None:
        before = self.given
        self.give(value)
        if value != before:
            self.edited.emit()


class OptionsForm(QWidget):
    edited = Signal()

    def __init__(self, kind: Kind) -> None:
        super().__init__()
        self.kind = kind
        options = {option.name: option for option in fields(ReadOptions)}
        self.fields: dict[str, OptionField] = {}
        self._answers: dict[str, str] = {}
        lines = column(on=self, gap=3)
        for title, names in GROUPS[kind].items():
            heading = label(title, "strong")
            heading.setContentsMargins(0, 6, 0, 0)
            lines.addWidget(heading)
            for name in names:
                self.fields[name] = field = OptionField(options[name])
                field.offer(USUAL.get(name, ()))
                field.edited.connect(self.edited)
                lines.addWidget(field)
        lines.addStretch(1)
        self.fields["unit"].offer(UNITS[kind])

    def options(self) -> ReadOptions:
        """Raises BadValueError for a value that no option takes."""
        given = {name: field.given for name, field in self.fields.items() if field.given}
        return ReadOptions.from_table(self._answers | given)

    def answer(self, option: str, choice: str) -> None:
        if option in self.fields:
            self.fields[option].give(choice)
        else:
            self._answers[option] = choice
        self.edited.emit()

    def ask(self, option: str = "", choices: Iterable[str] = ()) -> None:
        """Mark the field that a question is about, or none."""
        for name, field in self.fields.items():
            restyle(field.box, "wrong", name == option)
        if option in self.fields:
            self.fields[option].offer(choices)

    def show_reading(self, reading: Reading | CurveReading) -> None:
        found, offers = UNSTATED | reading.detected.to_table(), _offers(reading)
        for name, field in self.fields.items():
            field.show_found(found.get(name))
            if offers.get(name):
                field.offer(offers[name])


def _offers(reading: Reading | CurveReading) -> dict[str, tuple[str, ...]]:
    if isinstance(reading, CurveReading):
        return {"name": reading.names, "column": reading.columns}
    names = tuple(each.name for each in reading.columns)
    heights = {each.height for each in reading.columns if each.quantity == "wind_speed"}
    others = (option.name for option in fields(ReadOptions) if option.name.endswith("_column"))
    return dict.fromkeys(others, (NO_COLUMN, *names)) | {
        "column": names,
        "sheet": reading.sheets,
        "height": tuple(f"{height:g}" for height in sorted(filter(None, heights))),
    }
