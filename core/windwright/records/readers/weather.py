"""Choose a table's weather columns and bring them to the record's units."""

import re
from dataclasses import replace

import numpy as np

from windwright.design.record import WEATHER_UNITS
from windwright.errors import FileError
from windwright.physics.arrays import Floats
from windwright.records.readers.context import counted
from windwright.records.readers.gaps import fill, usable_part
from windwright.records.readers.headers import named_column
from windwright.records.readers.options import NO_COLUMN, QuestionError
from windwright.records.readers.quality import refuse_conflicts, report_stuck, report_wrong_clock
from windwright.records.readers.reading import Column, Reading
from windwright.records.readers.site import height_in_prose
from windwright.records.readers.source import Source
from windwright.records.readers.weather_units import converted

_COLUMN_OPTIONS = {
    "wind_direction": "direction_column", "temperature": "temperature_column",
    "pressure": "pressure_column", "ghi": "ghi_column", "dni": "dni_column", "dhi": "dhi_column",
}  # fmt: skip
Found = dict[str, tuple[Column, Floats]]
"""For each column of the record: where it came from, and its value in each row."""


def weather_reading(source: Source) -> Reading:
    source = _without_special_reports(_with_components_settled(source))
    found = _wind(source)
    for quantity in _COLUMN_OPTIONS:
        if quantity not in found and (chosen := _other(source, quantity, found)):
            found[quantity] = chosen
    if not found:
        raise source.context.question(
            "no column is named like wind, sun or temperature. Which holds the wind speed?",
            "column",
            (column.name for column in source.data_columns() or source.columns),
        )
    main = next(key for key in ("wind_speed", "ghi", *found) if key in found)
    refuse_conflicts(source, *found[main])
    grids = {key: _on_grid(source, key, values) for key, (_, values) in found.items()}
    part = usable_part(source, found[main][0].name, grids[main])
    columns = {}
    for key, (column, _) in found.items():
        if key != main and np.isnan(grids[key][part]).mean() > (0.8 if "dir" in key else 0.5):
            source.context.assume(f"'{column.name}' was left out, since most of it is missing.")
            continue
        report_stuck(source, key, key, column.name, grids[key])
        columns[key] = fill(source, key, column.name, grids[key], part, key in (main, "ghi"))
    columns |= _other_heights(source, found, columns, part)
    if "ghi" in columns:
        report_wrong_clock(source, columns["ghi"], part.start)
    if "wind_speed" in columns and "pressure" not in columns:
        source.context.assume("There is no pressure, so air density will rest on the elevation.")
    units = {key: WEATHER_UNITS.get(key, "m/s") for key in columns}
    kept = {key: found[key] for key in found if key in columns}
    return source.reading(part.start, columns, units, _summary(source, kept, grids))


def _without_special_reports(source: Source) -> Source:
    """Airports report more often in rough weather, which would weigh on the means."""
    if (np.diff(source.timeline.slots) > 0).all():
        return source
    routine = source.timeline.routine()
    if extra := len(source.timeline.rows) - len(routine.rows):
        source.context.assume(f"Left out {counted(extra, 'row')} between the regular reports.")
    return replace(source, timeline=routine)


def _with_components_settled(source: Source) -> Source:
    """V80 is a northward component beside a U80, and otherwise a wind speed."""
    eastward = {c.height for c in source.columns if c.quantity == "wind_u"}
    northward = {c.height for c in source.columns if c.quantity == "wind_v"}

    def settled(column: Column) -> Column:
        alone = (
            column.quantity in ("wind_u", "wind_v") and column.height not in eastward & northward
        )
        if alone and "component" not in column.name.lower():
            return replace(column, quantity="wind_speed" if column.height else None, rank=0)
        return replace(column, quantity=None) if alone else column

    return replace(source, columns=tuple(map(settled, source.columns)))


def _candidates(source: Source, *quantities: str) -> list[Column]:
    """The columns of a quantity that hold means, those with few gaps and likely names first."""
    kinds = ("number", "text") if "wind_direction" in quantities else ("number",)
    found = [
        column
        for column in source.columns
        if column.quantity in quantities and column.rank >= 0
        if source.table.kinds[column.index] in kinds and column.index not in source.time_columns
    ]
    return sorted(found, key=lambda column: (_is_sparse(source, column), -column.rank))


def _is_sparse(source: Source, column: Column) -> bool:
    cells = source.table.sample(column.index, 100)
    valued = sum(cell[-1].isdigit() and not cell.startswith(("-99", "999")) for cell in cells)
    return valued < min(100, len(source.table)) / 2


def _speed_column(source: Source) -> Column | None:
    context, height = source.context, source.context.options.height
    if context.options.column:
        if context.options.column == NO_COLUMN:
            return None
        return named_column(context.options.column, source.columns, context)
    speeds = _candidates(source, "wind_speed", "wind_u")
    if not speeds:
        data = source.data_columns()
        if len(data) != 1 or data[0].quantity or data[0].unit:
            return None
        context.assume(f"'{data[0].name}', the only column of values, was taken as wind speed.")
        return data[0]
    heights = sorted({column.height for column in speeds if column.height})
    if height and heights:
        speeds = [c for c in speeds if abs((c.height or -1) - height) <= 0.5] or (
            [c for c in speeds if not c.height] if len(heights) < 2 else []
        )
        if not speeds:
            question = f"it has no wind speed at {height:g} m. Which of its heights is wanted?"
            raise context.question(question, "height", (f"{known:g}" for known in heights))
    best = min(speeds, key=lambda c: (_is_sparse(source, c), c.rank < 2, -(c.height or 0)))
    if len(speeds) > 1:
        context.assume(f"Of {len(speeds)} columns of wind speed, '{best.name}' was used.")
    return best


def _wind(source: Source) -> Found:
    context = source.context
    column = _speed_column(source)
    if column is None:
        return {}
    context.detected["column"] = column.name
    height = context.options.height or column.height or source.facts.get("wind_height")
    if not height and (height := height_in_prose(source.table)):
        context.assume(f"The height of {height:g} m comes from the text around the table.")
    if not height and (height := source.facts.get("usual_height")):
        context.assume(f"The wind was taken to be at {height:g} m, as is usual for this source.")
    if height:
        context.detected["height"] = float(height)
    else:
        context.assume("The file does not say at what height the wind was measured; set height.")
    speed, direction = _speed(source, column, "wind_speed")
    _refuse_histogram(source, column, speed)
    found = {"wind_speed": (column, speed)}
    if direction is not None and not context.options.direction_column:
        context.assume("Wind speed and direction come from the eastward and northward components.")
        found["wind_direction"] = column, direction
    return found


def _refuse_histogram(source: Source, column: Column, speed: Floats) -> None:
    table = source.table
    shares = re.compile(r"(?i)freq|probab|occurr|h.ufigkeit|percent|count|hours|stunden|%")
    if (
        source.timeline.dated
        or not 5 < len(table) < 200
        or not any(map(shares.search, table.names))
    ):
        return
    rises = np.diff(speed[np.argsort(source.timeline.rows)])
    if (rises > 0).all() and np.allclose(rises[1:], rises[1], rtol=0.02):
        raise source.context.error(
            f"'{column.name}' rises in even steps, so this is a histogram and not a record in "
            "time. Give it as the histogram of a synthetic wind."
        )


def _speed(source: Source, column: Column, key: str) -> tuple[Floats, Floats | None]:
    """The wind speed, and its direction too if the column is one of two components."""
    if column.quantity not in ("wind_u", "wind_v"):
        return converted(source, column, "wind_speed", key), None
    pair = {c.quantity: c for c in source.columns if c.height == column.height}
    east, north = (converted(source, pair[part], "component", key) for part in ("wind_u", "wind_v"))
    return np.hypot(east, north), np.degrees(np.arctan2(-east, -north)) % 360


def _other(source: Source, quantity: str, found: Found) -> tuple[Column, Floats] | None:
    context, option = source.context, _COLUMN_OPTIONS[quantity]
    name = getattr(context.options, option)
    if name == NO_COLUMN:
        return None
    if name:
        column = named_column(name, source.columns, context)
    else:
        taken = {column.index for column, _ in found.values()}
        options = [c for c in _candidates(source, quantity) if c.index not in taken]
        if not options:
            return None
        # Direction belongs with the wind; temperature and pressure are wanted near the ground.
        target = context.detected.get("height", 10) if quantity == "wind_direction" else 0
        peers = [c for c in options if _is_sparse(source, c) == _is_sparse(source, options[0])]
        column = min(peers, key=lambda c: (c.rank < 2, abs((c.height or target) - target)))
    context.detected[option] = column.name
    return column, converted(source, column, quantity, quantity)


def _on_grid(source: Source, key: str, values: Floats) -> Floats:
    timeline = source.timeline
    if key != "wind_direction" or (np.diff(timeline.slots) > 0).all():
        return timeline.place(values)
    east, north = (timeline.place(part(np.radians(values))) for part in (np.sin, np.cos))
    return np.asarray(np.round(np.degrees(np.arctan2(east, north)), 6) % 360)


def _other_heights(
    source: Source, found: Found, columns: dict[str, Floats], part: slice
) -> dict[str, Floats]:
    """Wind at further heights. Its gaps follow the main column, so that they add no false shear."""
    if "wind_speed" not in columns or not found["wind_speed"][0].height:
        return {}
    main, extra = columns["wind_speed"], {}
    seen = {None, found["wind_speed"][0].height, source.context.detected["height"]}
    for column in _candidates(source, "wind_speed", "wind_u"):
        if column.height in seen:
            continue
        seen.add(column.height)
        key = f"wind_speed_{column.height:g}m"
        try:
            grid = source.timeline.place(_speed(source, column, key)[0])
        except QuestionError:
            raise
        except FileError as error:
            source.context.assume(f"'{column.name}' was left out: {error}")
            continue
        values, missing = grid[part], np.isnan(grid[part])
        if missing.mean() > 0.5 or not main[~missing].any():
            source.context.assume(f"'{column.name}' was left out, since most of it is missing.")
            continue
        report_stuck(source, key, "wind_speed", column.name, grid)
        if missing.any():
            source.context.assume(
                "Gaps at other heights were filled in proportion to the main one."
            )
        extra[key] = np.where(missing, main * values[~missing].sum() / main[~missing].sum(), values)
    return extra


def _summary(source: Source, found: Found, grids: dict[str, Floats]) -> dict[str, float]:
    summary = {}
    for key in ("wind_speed", "temperature", "pressure"):
        if key in found:
            values = found[key][1]
            known = ~np.isnan(values)
            hours = source.timeline.hours()[known]
            summary[f"mean_{key}"] = float(np.average(values[known], weights=hours))
    if "wind_speed" in found:
        summary["max_wind_speed"] = float(np.nanmax(found["wind_speed"][1]))
    if "ghi" in found:
        summary["ghi_kwh_m2"] = float(np.nansum(grids["ghi"])) * source.timeline.step / 3.6e6
    return summary
