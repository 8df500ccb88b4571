"""Australian NEM12 meter data, turned into a table with a column for each channel."""

import re
from collections import defaultdict
from datetime import datetime, timedelta

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.context import MAX_ROWS, Context, quoted
from windwright.records.readers.conventions import Convention
from windwright.records.readers.measures import find_unit
from windwright.records.readers.typical_years import Rewritten

_FLOWS = {"E": "import", "B": "export"}
"""By the first letter of a channel's suffix. The others count reactive energy and the like."""
_Days = dict[datetime, Floats]


def is_nem12(text: bytes) -> bool:
    return bool(re.match(rb"\s*(100,NEM12,.*\n\s*)?200,\w{10,11},.*\n\s*300,\d{8},", text[:1000]))


def rewrite(text: bytes, context: Context) -> Rewritten:
    channels = _channels(text, context)
    if not channels:
        raise context.error("it holds no readings of energy drawn or sent.")
    days = sorted({day for found in channels.values() for day in found})
    count = max(len(values) for found in channels.values() for values in found.values())
    if len(days) * count * len(channels) > MAX_ROWS:
        raise context.error(f"it has more than {MAX_ROWS:,} values. Use a shorter record.")
    columns = {
        name: np.concatenate([_split(found.get(day), count) for day in days])
        for name, found in channels.items()
    }
    drawn = [name for name in columns if name.endswith("import")]
    if len(drawn) > 1 and len({name.split()[0] for name in drawn}) == 1:
        context.assume(f"The total is the sum of the meter's {len(drawn)} channels of import.")
        columns["Total import"] = np.sum([columns[name] for name in drawn], axis=0)
    times = (day + timedelta(days=slot / count) for day in days for slot in range(count))
    lines = [",".join(("Start", *(f"{name} (kWh)" for name in columns)))]
    for time, values in zip(times, zip(*columns.values(), strict=True), strict=True):
        lines.append(",".join((f"{time:%Y-%m-%d %H:%M}", *(f"{value:.6f}" for value in values))))
    convention = Convention("NEM12 meter data", stamps="start", time_zone="UTC+10")
    return Rewritten("\n".join(lines).encode() + b"\n", {}, convention)


def _channels(text: bytes, context: Context) -> dict[str, _Days]:
    """A 200 record opens a channel, and each 300 record after it is one of its days, in kWh."""
    channels: dict[str, _Days] = defaultdict(dict)
    name, scale, count = "", 1.0, 0
    for row, line in enumerate(text.decode(errors="replace").split("\n"), 1):
        cells = line.strip().split(",")
        try:
            if cells[0] == "200":
                flow, unit = _FLOWS.get(cells[4][:1]), find_unit(cells[7], whole=True)
                name, count = "", {5: 288, 10: 144, 15: 96, 30: 48, 60: 24}[int(cells[8])]
                if flow and unit and unit.measures == "energy":
                    name, scale = f"{cells[1]} {cells[4]} {flow}", unit.scale
            elif cells[0] == "300" and name:
                values = np.array([float(cell or "nan") * scale for cell in cells[2 : 2 + count]])
                quality = cells[2 + count]
                if not quality[:1].isalpha():
                    raise ValueError(quality)
                day = datetime.strptime(cells[1], "%Y%m%d")
                channels[name][day] = np.where((quality == "N") | np.isinf(values), np.nan, values)
        except (ValueError, LookupError):
            raise context.error(
                f"{quoted(line)} is not a whole NEM12 record. Fetch the file again.", row
            ) from None
    return channels


def _split(values: Floats | None, count: int) -> Floats:
    """A day's amounts over ``count`` intervals, for a meter whose step changed."""
    if values is None:
        return np.full(count, np.nan)
    return values[np.arange(count) * len(values) // count] * (len(values) / count)
