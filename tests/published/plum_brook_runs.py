"""The studies of the Plum Brook example, for their tests and the validation page."""

from functools import cache

import windwright

FREQUENCY = "system.frequency_of_operation"


@cache
def _rows(study):
    return windwright.run_study(windwright.load("example:plum-brook"), study, workers=1).rows


def figure(study, name, **blocks):
    """A figure of the one row in which the example's blocks have these values."""
    wanted = {f"{block}.value": value for block, value in blocks.items()}.items()
    (row,) = (row for row in _rows(study) if wanted <= row["changes"].items())
    return row["figures"][name]


def by_storage(load, name=FREQUENCY, varying=0):
    """With 2 hours, 4 days and 15 days of storage."""
    case = {"load_size": load, "varying": varying}
    return [figure("storage", name, storage_hours=hours, **case) for hours in (2, 96, 360)]
