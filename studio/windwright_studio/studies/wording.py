"""A study's figures and sentences in the units that are shown."""

from contextlib import suppress

from windwright import Design, StudyResult, WindwrightError
from windwright.design.model import SECTIONS
from windwright.studies.changes import Changes, setting_at
from windwright.studies.parameters import by_path
from windwright.studies.result import Row
from windwright.studies.views import Cell, Column, cell_text
from windwright_studio import display_units


def is_number(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def in_shown_units(text: str) -> str:
    """Results are saved with their sentences, so the quantities in those are converted as text."""
    water = "per m³" if display_units.current() == display_units.METRIC else "per 1,000 gal"
    return display_units.in_text(text).replace("per m³", water)


def shown_cell(cell: Cell, unit: str) -> Cell:
    if isinstance(cell, str):
        return in_shown_units(cell)
    return cell if cell is None or isinstance(cell, bool) else display_units.shown(cell, unit)[0]


def shown_text(cell: Cell, unit: str, currency: str) -> str:
    return cell_text(shown_cell(cell, unit), display_units.conversion(unit).unit, currency)


def column_title(column: Column, currency: str) -> str:
    return display_units.titled(in_shown_units(column.label), column.unit, currency)


def describe_changes(before: Design, after: Design) -> str:
    """Every value that differs, as it is now."""
    words = []
    for owner in (*after.components, *SECTIONS):
        was, now = before.values_of(owner), after.values_of(owner)
        for name in (each for each in {**now, **was} if was.get(each) != now.get(each)):
            setting, value = setting_at(after, f"{owner}.{name}"), now.get(name)
            if name == "enabled":
                words.append(f"{owner} is turned {'off' if value is False else 'on'}")
                continue
            currency = str(after.economics.get("currency", "$"))
            text = shown_text(setting.cell(value), setting.column.unit, currency)
            text = (
                "its default" if value is None else "changed" if isinstance(value, dict) else text
            )
            words.append(f"{owner} {name.replace('_', ' ')} is {text}")
    return f"Now {'; '.join(words)}." if words else "The design is that row already."


def describe_row(row: Row, design: Design, result: StudyResult) -> str:
    """What a study calls a row, or else what sets it apart from the others."""
    if "input" in row:
        return in_shown_units(f"{row['input']} {row['setting']}".strip())
    if "draw" in row:
        return f"Draw {row['draw']}"
    scenario = row.get("scenario")
    words = [str(scenario)] if scenario else []
    study, currency = design.studies.get(result.name, {}), result.currency
    fixed: list[str] = []
    varied: Changes = {}
    with suppress(WindwrightError, AttributeError):  # The set-up may have been spoilt since.
        fixed += by_path(study.get("set", {}))
        fixed += by_path(study.get("scenarios", {}).get(scenario, {}))
        varied = by_path(study.get("vary", {}))
    for path, value in row["changes"].items():
        with suppress(WindwrightError):  # Its component may have gone since.
            setting = setting_at(design, path)
            if isinstance(listed := varied.get(path), list):
                setting = setting.among(listed)
            if value is not None and path not in fixed:
                text = shown_text(setting.cell(value), setting.column.unit, currency)
                words.append(f"{path} {text}")
    return ", ".join(words)
