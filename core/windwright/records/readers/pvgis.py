"""PVGIS's hourly series, which give the sun on the plane that the user asked for."""

import re

import numpy as np

from windwright.records.readers.context import Context
from windwright.records.readers.numbers import read_numbers
from windwright.records.readers.table import Table

_GLOBAL, _BEAM, _DIFFUSE = "G(i)", "Gb(i)", "Gd(i)"


def with_level_sun(table: Table, context: Context) -> Table:
    """With the horizontal radiation as further columns, if the plane is fixed and level."""
    parts = [_GLOBAL] if _GLOBAL in table.names else [_BEAM, _DIFFUSE]
    if not set(parts) <= set(table.names):
        return table
    prose = "\n".join(table.prose())
    # A tracker has no azimuth.
    if not re.search(r"(?im)^slope: 0(\.0*)?( |$)", prose) or not re.search(
        r"(?im)^azimuth: -?\d", prose
    ):
        context.assume(
            f"'{parts[0]}' is not known to be on a level plane, so it is not the site's sun. "
            "For a PV array, download the series for a fixed slope of 0, or a typical year."
        )
        return table
    context.assume(f"The plane is level, so {' + '.join(parts)} is the global radiation.")
    total = sum(read_numbers(table, table.names.index(part), context) for part in parts)
    table = table.with_column("GHI (W/m2)", np.char.mod(b"%.4f", total), "number")
    if _DIFFUSE in parts:
        table = table.with_column("DHI (W/m2)", table.cells(table.names.index(_DIFFUSE)), "number")
    return table
