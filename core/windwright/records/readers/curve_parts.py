"""What the readers of power curves share."""

import re
from dataclasses import dataclass

from windwright.errors import suggestion
from windwright.physics.arrays import Floats
from windwright.records.readers.context import Context, quoted
from windwright.records.readers.numbers import to_number


@dataclass(frozen=True)
class Curve:
    """A curve as its file gives it."""

    name: str
    speeds: Floats
    powers: Floats
    unit: str | None
    speed_unit: str | None = "m/s"
    diameter: float | None = None
    names: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


def pick(names: list[str], context: Context, option: str = "name") -> int:
    wanted = context.options.name
    if wanted is None and len(names) > 1:
        raise context.question(f"it holds {len(names)} power curves. Which is it?", option, names)
    if wanted is None or len(names) == 1:
        return 0
    for known in (names, [name.casefold() for name in names]):
        for spelling in (wanted, wanted.casefold()):
            if spelling in known:
                return known.index(spelling)
    raise context.error(f"it has no curve '{wanted}'{suggestion(wanted, names)}")


def number_in(
    cell: str | None, context: Context, row: int | None = None, mark: str = "point"
) -> float:
    number = to_number((cell or "").strip(), context.options.decimal or mark)
    if number is None:
        raise context.error(f"{quoted(cell or '')} is not a number. Correct it.", row)
    return number


def stem(context: Context) -> str:
    return re.sub(r"(\.[A-Za-z]{2,4})+$", "", context.origin)
