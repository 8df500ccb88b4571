"""Arithmetic on quantities that change during a run.

A ``Quantity`` is a plain number or an ``Expression``. Arithmetic on numbers gives numbers at once;
anything else builds a graph, which the engine evaluates with numpy or compiles for the kernel.
Users' formulas and components' physics both end up in this form.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from windwright.physics.arrays import Floats

_SMALL_GRAPH = 200


class Expression:
    """A node of the graph. Nodes are compared and hashed by identity."""

    __slots__ = ("arguments",)
    __array_ufunc__ = None  # Makes a numpy scalar on the left defer to our operators.

    def __init__(self) -> None:
        self.arguments: tuple[Quantity, ...] = ()

    def __add__(self, other: "Quantity") -> "Quantity":
        return self if other == 0 else Operation("add", self, other)

    def __sub__(self, other: "Quantity") -> "Quantity":
        return self if other == 0 else Operation("subtract", self, other)

    def __rsub__(self, other: float) -> "Quantity":
        return Operation("subtract", other, self)

    def __mul__(self, other: "Quantity") -> "Quantity":
        if other == 0:
            return 0.0
        return self if other == 1 else Operation("multiply", self, other)

    def __truediv__(self, other: "Quantity") -> "Quantity":
        return self if other == 1 else Operation("divide", self, other)

    def __rtruediv__(self, other: float) -> "Quantity":
        return Operation("divide", other, self)

    def __pow__(self, other: "Quantity") -> "Quantity":
        return Operation("power", self, other)

    def __rpow__(self, other: float) -> "Quantity":
        return Operation("power", other, self)

    def __mod__(self, other: "Quantity") -> "Quantity":
        return Operation("mod", self, other)

    def __neg__(self) -> "Quantity":
        return Operation("subtract", 0.0, self)

    def __lt__(self, other: "Quantity") -> "Quantity":
        return Operation("less", self, other)

    def __le__(self, other: "Quantity") -> "Quantity":
        return Operation("less_equal", self, other)

    def __gt__(self, other: "Quantity") -> "Quantity":
        return Operation("less", other, self)

    def __ge__(self, other: "Quantity") -> "Quantity":
        return Operation("less_equal", other, self)

    def __bool__(self) -> bool:
        raise TypeError("an expression has no truth value before the run; use where()")

    __radd__ = __add__
    __rmul__ = __mul__

    def compute(self, *arguments: Any) -> Any:
        """The value, given those of the arguments. Leaves get theirs from the engine."""
        raise NotImplementedError

    def recipe(self) -> "Recipe | None":
        """All that its values follow from, if they are known before a run and that can be said."""
        return None


Quantity = float | Expression
Recipe = tuple[Hashable, ...]


def _truth(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments: function(*arguments).astype(np.float64)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "power": np.power,
    "mod": np.mod,
    "min": np.minimum,
    "max": np.maximum,
    "less": _truth(np.less),
    "less_equal": _truth(np.less_equal),
    "equal": _truth(np.equal),
    "and": _truth(np.logical_and),
    "or": _truth(np.logical_or),
    "not": _truth(np.logical_not),
    "where": lambda condition, yes, no: np.where(np.not_equal(condition, 0), yes, no),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "floor": np.floor,
    "ceil": np.ceil,
    "sign": np.sign,
}


class Operation(Expression):
    __slots__ = ("name",)

    def __init__(self, name: str, *arguments: Quantity) -> None:
        self.name = name
        self.arguments = arguments

    def compute(self, *arguments: Any) -> Any:
        return OPERATIONS[self.name](*arguments)

    def recipe(self) -> Recipe:
        return self.name, *self.arguments


class Lookup(Expression):
    """Linear interpolation in a table, which holds its end values beyond its ends."""

    __slots__ = ("xs", "ys")

    def __init__(self, x: Quantity, xs: Floats, ys: Floats) -> None:
        self.arguments = (x,)
        self.xs, self.ys = xs, ys

    def compute(self, *arguments: Any) -> Any:
        return np.interp(arguments[0], self.xs, self.ys)

    def recipe(self) -> Recipe:
        return self.xs.tobytes(), self.ys.tobytes(), *self.arguments


class Lookup2D(Expression):
    """Bilinear interpolation; ``values`` has a row for each of ``xs``."""

    __slots__ = ("values", "xs", "ys")

    def __init__(self, x: Quantity, y: Quantity, xs: Floats, ys: Floats, values: Floats) -> None:
        self.arguments = (x, y)
        self.xs, self.ys, self.values = xs, ys, values

    def compute(self, *arguments: Any) -> Any:
        row, down = _cell(arguments[0], self.xs)
        column, across = _cell(arguments[1], self.ys)
        table = self.values
        near = table[row, column] * (1 - across) + table[row, column + 1] * across
        far = table[row + 1, column] * (1 - across) + table[row + 1, column + 1] * across
        return near * (1 - down) + far * down

    def recipe(self) -> Recipe:
        return self.xs.tobytes(), self.ys.tobytes(), self.values.tobytes(), *self.arguments


def _cell(x: Any, xs: Floats) -> tuple[Any, Any]:
    index = np.clip(np.searchsorted(xs, x, side="right") - 1, 0, len(xs) - 2)
    return index, np.clip((x - xs[index]) / (xs[index + 1] - xs[index]), 0.0, 1.0)


def _folded(node: Expression) -> Quantity:
    for argument in node.arguments:
        if isinstance(argument, Expression):
            return node
    with np.errstate(all="ignore"):
        return float(node.compute(*map(np.float64, node.arguments)))  # type: ignore[arg-type]


def apply(name: str, *arguments: Quantity) -> Quantity:
    """One of ``OPERATIONS``. It never raises: a bad value gives infinity or NaN."""
    return _folded(Operation(name, *arguments))


def minimum(first: Quantity, second: Quantity) -> Quantity:
    return apply("min", first, second)


def maximum(first: Quantity, second: Quantity) -> Quantity:
    return apply("max", first, second)


def clip(value: Quantity, low: Quantity, high: Quantity) -> Quantity:
    return minimum(maximum(value, low), high)


def where(condition: Quantity, yes: Quantity, no: Quantity) -> Quantity:
    if isinstance(condition, Expression):
        return Operation("where", condition, yes, no)
    return yes if condition else no


def total(quantities: Iterable[Quantity]) -> Quantity:
    result: Quantity = 0.0
    for quantity in quantities:
        result = result + quantity
    return result


def lookup(x: Quantity, xs: Sequence[float] | Floats, ys: Sequence[float] | Floats) -> Quantity:
    return _folded(Lookup(x, np.asarray(xs, float), np.asarray(ys, float)))


def lookup_2d(x: Quantity, y: Quantity, xs: Floats, ys: Floats, values: Floats) -> Quantity:
    return _folded(Lookup2D(x, y, xs, ys, values))


class LoopError(Exception):
    """Expressions that need each other's values."""

    def __init__(self, nodes: list[Expression]) -> None:
        super().__init__()
        self.nodes = nodes


def in_order(
    roots: Iterable[Quantity], known: Callable[[Expression], bool] | None = None
) -> list[Expression]:
    """Every node under ``roots``, each after its arguments, without looking inside known ones."""
    finished: dict[Expression, None] = {}
    # No recursion: a chain of blocks may be longer than Python's stack.
    path: dict[Expression, None] = {}
    waiting, ahead = [], iter(roots)
    while True:
        for node in ahead:
            if not isinstance(node, Expression) or node in finished:
                continue
            if not node.arguments or (known and known(node)):
                finished[node] = None
                continue
            if node in path:
                raise LoopError(list(path)[list(path).index(node) :])
            path[node] = None
            waiting.append(ahead)
            ahead = iter(node.arguments)
            break
        else:
            if not path:
                return list(finished)
            finished[path.popitem()[0]] = None
            ahead = waiting.pop()


def evaluate(
    order: Sequence[Expression], values: dict[Any, Any], keep: Container[Any] | None = None
) -> None:
    """Add to ``values``, which holds the leaves, the value of every node in ``order``.

    Given ``keep``, a large graph drops each other value after its last use, to spare memory.
    """
    spent = _spent_after(order, keep) if keep is not None and len(order) > _SMALL_GRAPH else {}
    with np.errstate(all="ignore"):
        for node in order:
            if node not in values:
                values[node] = node.compute(*[values.get(each, each) for each in node.arguments])
                for each in spent.get(node, ()):
                    values.pop(each, None)


def _spent_after(order: Sequence[Expression], keep: Container[Any]) -> dict[Any, list[Any]]:
    """For each node, the worked-out values that it is the last to need."""
    last = {each: node for node in order for each in node.arguments if isinstance(each, Expression)}
    spent: dict[Any, list[Any]] = {}
    for each, node in last.items():
        if each.arguments and each not in keep:
            spent.setdefault(node, []).append(each)
    return spent
