"""Runs the bytecode of formulas and of components' physics.

Each operation must give what its numpy twin in ``design.expression`` gives, NaN included.
"""

import math
from typing import Any

import numpy as np

from windwright.engine.kernel.jit import called, inlined
from windwright.engine.kernel.tables import NONE, OPCODES

ADD, SUBTRACT, MULTIPLY = OPCODES["add"], OPCODES["subtract"], OPCODES["multiply"]
DIVIDE, POWER, MOD = OPCODES["divide"], OPCODES["power"], OPCODES["mod"]
MIN, MAX, WHERE = OPCODES["min"], OPCODES["max"], OPCODES["where"]
LESS, LESS_EQUAL, EQUAL = OPCODES["less"], OPCODES["less_equal"], OPCODES["equal"]
AND, OR, NOT = OPCODES["and"], OPCODES["or"], OPCODES["not"]
ABS, SQRT, CBRT = OPCODES["abs"], OPCODES["sqrt"], OPCODES["cbrt"]
EXP, LOG, LOG10 = OPCODES["exp"], OPCODES["log"], OPCODES["log10"]
SIN, COS, TAN = OPCODES["sin"], OPCODES["cos"], OPCODES["tan"]
ASIN, ACOS, ATAN = OPCODES["asin"], OPCODES["acos"], OPCODES["atan"]
FLOOR, CEIL, SIGN = OPCODES["floor"], OPCODES["ceil"], OPCODES["sign"]
COPY, CHECK, TABLE, GRID = OPCODES["copy"], OPCODES["check"], OPCODES["table"], OPCODES["grid"]
RELAX = OPCODES["relax"]


@inlined
def _cell(values: Any, axis: int, x: float) -> tuple[int, float]:
    """Where x lies on an axis, which is stored as its length and then its values."""
    low, high = 0, int(values[axis]) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if values[axis + 1 + middle] <= x:
            low = middle
        else:
            high = middle
    left, right = values[axis + 1 + low], values[axis + 2 + low]
    share = (x - left) / (right - left)
    return low, 0.0 if share < 0 else 1.0 if share > 1 else share


@inlined
def _between(values: Any, slot: int, share: float) -> float:
    return float(values[slot] * (1 - share) + values[slot + 1] * share)


@inlined
def _table(values: Any, start: int, x: float) -> float:
    cell, share = _cell(values, start, x)
    return _between(values, start + 1 + int(values[start]) + cell, share)


@inlined
def _grid(values: Any, start: int, x: float, y: float) -> float:
    second = start + 1 + int(values[start])
    width = int(values[second])
    row, down = _cell(values, start, x)
    column, across = _cell(values, second, y)
    corner = second + 1 + width + row * width + column
    near, far = _between(values, corner, across), _between(values, corner + width, across)
    return near * (1 - down) + far * down


@inlined
def _relax(values: Any, start: int, x: float, target: float) -> float:
    """A ``Relaxation``, one straight stretch after another. Its time follows its table."""
    count = int(values[start])
    xs, ys = start + 1, start + 1 + count
    time = values[ys + count]
    cell, share = _cell(values, start, x)
    drive = target - _between(values, ys + cell, share)
    onward = 1 if drive > 0 else -1
    while drive * onward > 0 and 0 <= cell < count - 1:
        slope = (values[ys + cell + 1] - values[ys + cell]) / (
            values[xs + cell + 1] - values[xs + cell]
        )
        way = values[xs + cell + (onward > 0)] - x
        moved = drive * (-math.expm1(-slope * time) / slope if slope > 0 else time)
        if abs(moved) <= abs(way):
            return float(x + moved)
        time -= -math.log1p(-way * slope / drive) / slope if slope > 0 else way / drive
        x, drive, cell = x + way, drive - way * slope, cell + onward
    return x


@inlined
def _compute(values: Any, instruction: Any) -> Any:
    code, a, b = instruction.operation, values[instruction.a], values[instruction.b]
    # fmt: off
    if code == ADD: return a + b
    if code == SUBTRACT: return a - b
    if code == MULTIPLY: return a * b
    if code == DIVIDE: return a / b
    if code == POWER: return a**b
    if code == MOD: return a % b
    if code == MIN: return a if a < b or math.isnan(a) else b
    if code == MAX: return a if a > b or math.isnan(a) else b
    if code == LESS: return 1.0 if a < b else 0.0
    if code == LESS_EQUAL: return 1.0 if a <= b else 0.0
    if code == EQUAL: return 1.0 if a == b else 0.0
    if code == AND: return 1.0 if a != 0 and b != 0 else 0.0
    if code == OR: return 1.0 if a != 0 or b != 0 else 0.0
    if code == NOT: return 1.0 if a == 0 else 0.0
    if code == WHERE: return b if a != 0 else values[instruction.c]
    if code == ABS: return abs(a)
    if code == SQRT: return math.sqrt(a)
    if code == CBRT: return np.cbrt(a)
    if code == EXP: return math.exp(a)
    if code == LOG: return math.log(a)
    if code == LOG10: return math.log10(a)
    if code == SIN: return math.sin(a)
    if code == COS: return math.cos(a)
    if code == TAN: return math.tan(a)
    if code == ASIN: return math.asin(a)
    if code == ACOS: return math.acos(a)
    if code == ATAN: return math.atan(a)
    if code == FLOOR: return np.floor(a)
    if code == CEIL: return np.ceil(a)
    if code == SIGN: return np.sign(a)
    if code == TABLE: return _table(values, instruction.c, a)
    if code == GRID: return _grid(values, instruction.c, a, b)
    if code == RELAX: return _relax(values, instruction.c, a, b)
    # fmt: on
    return a


@called
def execute(values: Any, program: Any, first: Any, end: Any) -> int:
    """Run a stretch of a program. Gives the slot of a check that fails, or NONE."""
    for index in range(first, end):
        instruction = program[index]
        result = _compute(values, instruction)
        values[instruction.result] = result
        if instruction.operation == CHECK and not (
            values[instruction.b] <= result <= values[instruction.c]
        ):
            return int(instruction.result)
    return NONE
