"""Ways to spoil bytes, texts and nested tables."""

from copy import deepcopy
from datetime import UTC, date, datetime, time

from windwright.design.schema import Choice, Curve, Flag, Numbers

ODD_NUMBERS = [
    *(0, -0.0, 1, 2, -1, 0.5, 0.999999, 24, 100, 366, 1e4, 1e6, 1e9, 1e15, -1e15),
    *(1e-6, 1e-12, 1e-100, 5e-324, 1e308, 2**63, float("nan"), float("inf")),
]
ODD_TEXTS = [
    *(
        "",
        " ",
        "=",
        "x",
        "a.b",
        "é風",
        "\0",
        "%",
        "{0}",
        "{x",
        "1e999",
        "50%",
        "-5 kW",
        "3 ft",
        "1 s",
    ),
    *("9**9**9 m", "= 1/0", "= 0/0", "= 9^9^9", "= -1", "= hour", "= 1e15 * hour", "= log(hour)"),
    *("sample:miami", "2024-02-29", "2999-12-31 23:00", "1800-01-01", "02-30", "25:61", "x" * 5000),
]
ODD_SHAPES = [
    *(
        True,
        False,
        [],
        {},
        [[]],
        [0],
        [0, 0],
        [1e15] * 12,
        [0] * 12,
        [0] * 24,
        ["a"],
        [{}],
        [1, [2]],
    ),
    *([[0, 0], [1, 0]], [[0, 0], [1e15, 1]], [[0, 1], [1e-300, 1e15]], [[1, 1], [2, 0.001]]),
    *({"a": 1}, {"values": []}, {"values": [0, 1e15]}, {"record": "none"}, {"file": 1}),
    {"x": [0, 1e-300], "y": [0, 1], "values": [[0, 1e15], [1e15, 0]]},
    *(date(2024, 2, 29), time(6), datetime(2024, 1, 1, tzinfo=UTC), datetime.max),
]


def odd_value(draw):
    return deepcopy(draw.choice(draw.choice([ODD_NUMBERS, ODD_NUMBERS, ODD_TEXTS, ODD_SHAPES])))


def odd_value_for(parameter, draw):
    """Most often one that the parameter takes, since those reach deeper."""
    if draw.random() < 0.25:
        return odd_value(draw)
    if allowed := getattr(parameter, "allowed", None):
        numbers = [x for x in (*ODD_NUMBERS, allowed.low, allowed.high) if allowed.holds(x)]
        if isinstance(parameter, Numbers):
            return draw.choices(numbers, k=draw.choice(parameter.lengths or [1, 2, 3, 24]))
        return draw.choice(numbers)
    if isinstance(parameter, Curve):
        xs, ys = ([n for n in ODD_NUMBERS if axis.allowed.holds(n)] for axis in parameter.axes)
        return [[x, draw.choice(ys)] for x in sorted(draw.sample(xs, draw.randint(2, 3)))]
    if isinstance(parameter, Choice | Flag):
        return draw.choice(getattr(parameter, "choices", [True, False]))
    return odd_value(draw)


def spliced(content, scraps, draw):
    """A text or bytes with a few stretches dropped, repeated or replaced by scraps."""
    for _ in range(draw.randint(1, 3)):
        at, other = (draw.randrange(len(content) + 1) for _ in range(2))
        new = content[other : other + 30] if draw.random() < 0.2 else draw.choice(scraps)
        content = content[:at] + new + content[at + draw.choice([0, 1, len(new), 20]) :]
    return content


def overwritten(content, draw):
    """Bytes of the same length, so that the offsets in them still lead somewhere."""
    spoilt = bytearray(content)
    for _ in range(draw.choice([1, 1, 3, 10])):
        new = draw.choice([draw.randbytes(1), b"\0", b"\xff", b"\0" * 8, b"\xff" * 4, b"\x7f" * 8])
        at = draw.randrange(len(spoilt) - len(new))
        spoilt[at : at + len(new)] = new
    return bytes(spoilt)


def restructured(table, draw):
    """A copy of nested plain data, with an entry or two dropped, moved or replaced."""
    table = deepcopy(table)
    for _ in range(draw.randint(1, 2)):
        if not (places := list(_places(table))):
            break
        (holder, key), (other, other_key) = draw.choice(places), draw.choice(places)
        if (chance := draw.random()) < 0.15:
            del holder[key]
        else:
            holder[key] = deepcopy(other[other_key]) if chance < 0.3 else odd_value(draw)
    return table


def _places(value):
    keys = value if isinstance(value, dict) else range(len(value))[:3]
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _places(value[key])
