"""The formula language: text that starts with ``=``. It is parsed here and never run as Python."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, NamedTuple, NoReturn, TypeGuard

from windwright.design.expression import Quantity, apply, clip, where
from windwright.errors import BadValueError, suggestion

LONGEST = 4000
DEEPEST = 40

Name = tuple[str, ...]
"""The parts of a dotted name, such as ``("battery", "level")``."""

KEYWORDS = frozenset({"and", "or", "not", "if", "else"})
_WORD = r"[^\W\d]\w*"
_PART = rf"(?:{_WORD}|`[^`]+`)"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{_PART}(?:\.{_PART})*)|(?P<sign>\*\*|[<>=!]=|[-+*/%^<>(),])|(?P<other>\S)"
)
_ARITHMETIC = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "mod"}
_COMPARISONS: dict[str, Callable[[Quantity, Quantity], Quantity]] = {
    "<": lambda a, b: apply("less", a, b),
    "<=": lambda a, b: apply("less_equal", a, b),
    ">": lambda a, b: apply("less", b, a),
    ">=": lambda a, b: apply("less_equal", b, a),
    "==": lambda a, b: apply("equal", a, b),
    "!=": lambda a, b: apply("not", apply("equal", a, b)),
}


class Function(NamedTuple):
    arguments: int | None
    """None for two or more."""
    compute: Callable[..., Quantity]
    help: str


def _operation(name: str) -> Callable[..., Quantity]:
    return lambda *arguments: apply(name, *arguments)


def _over_all(name: str) -> Callable[..., Quantity]:
    return lambda *arguments: reduce(_operation(name), arguments)


FUNCTIONS = {
    "min": Function(None, _over_all("min"), "The least of two or more values"),
    "max": Function(None, _over_all("max"), "The greatest of two or more values"),
    "clip": Function(3, clip, "The first value, held between the second and the third"),
    "round": Function(1, lambda x: apply("floor", x + 0.5), "Nearest whole number; halves go up"),
} | {
    name: Function(1, _operation(name), text)
    for name, text in {
        "abs": "Size without sign",
        "sign": "-1, 0 or 1",
        "floor": "Rounded down",
        "ceil": "Rounded up",
        "sqrt": "Square root",
        "cbrt": "Cube root",
        "exp": "e to the power of the value",
        "log": "Natural logarithm",
        "log10": "Logarithm to base 10",
        "sin": "Sine of radians",
        "cos": "Cosine of radians",
        "tan": "Tangent of radians",
        "asin": "Inverse sine, in radians",
        "acos": "Inverse cosine, in radians",
        "atan": "Inverse tangent, in radians",
    }.items()
}
CONSTANTS = {"pi": 3.141592653589793, "true": 1.0, "false": 0.0}


@dataclass(frozen=True)
class _Call:
    compute: Callable[..., Quantity]
    arguments: int


@dataclass(frozen=True)
class Formula:
    """A parsed formula: numbers, names and calls in postfix order."""

    text: str
    steps: tuple[float | Name | _Call, ...]

    @property
    def names(self) -> list[Name]:
        return [step for step in self.steps if isinstance(step, tuple)]

    def evaluate(self, value_of: Callable[[Name], Quantity]) -> Quantity:
        stack: list[Quantity] = []
        for step in self.steps:
            if isinstance(step, _Call):
                stack[-step.arguments :] = [step.compute(*stack[-step.arguments :])]
            else:
                stack.append(value_of(step) if isinstance(step, tuple) else step)
        return stack[0]


def is_formula(value: Any) -> TypeGuard[str]:
    return isinstance(value, str) and value.lstrip().startswith("=")


@lru_cache(maxsize=4096)
def parse(text: str) -> Formula:
    """Parse a text that starts with ``=``."""
    if len(text) > LONGEST:
        raise BadValueError(f"a formula may have at most {LONGEST:,} characters")
    try:
        return Formula(text, _Parser(text).whole())
    except RecursionError:  # It may be parsed at the far end of a row of formulas.
        raise BadValueError("the formula is nested too deeply for its place in a row") from None


def spell(name: str) -> str:
    """A component's name as a formula must write it."""
    return name if re.fullmatch(_WORD, name) and name not in KEYWORDS else f"`{name}`"


def rename(text: str, old: str, new: str, hidden: Container[str] = ()) -> str:
    """The formula with a component renamed. Bare names in ``hidden`` mean something else."""

    def replace(token: re.Match[str]) -> str:
        if token.lastgroup != "name" or token[0] in KEYWORDS:
            return token[0]
        first, *rest = _parts(token[0])
        called = text[token.end() :].lstrip().startswith("(")
        if first != old or called or (not rest and old in hidden):
            return token[0]
        return ".".join([spell(new), *(rest or (["value"] if new in hidden else []))])

    return _TOKEN.sub(replace, text)


def _parts(dotted: str) -> Name:
    return tuple(part.strip("`") for part in re.findall(_PART, dotted))


class _Parser:
    """Recursive descent with Python's precedence; ``^`` also means a power."""

    def __init__(self, text: str) -> None:
        self._tokens: Iterator[re.Match[str]] = _TOKEN.finditer(text, text.index("=") + 1)
        self._steps: list[float | Name | _Call] = []
        self._depth = 0
        self._kind: str | None = None
        self._token = ""
        self._next()

    def whole(self) -> tuple[float | Name | _Call, ...]:
        self._choice()
        if self._token:
            self._unexpected()
        return tuple(self._steps)

    def _next(self) -> str:
        previous, match = self._token, next(self._tokens, None)
        self._kind, self._token = (match.lastgroup, match[0]) if match else (None, "")
        return previous

    def _take(self, *signs: str) -> str:
        return self._next() if self._token in signs else ""

    def _expect(self, sign: str) -> None:
        if not self._take(sign):
            raise BadValueError(f"the formula lacks '{sign}' before '{self._token or 'its end'}'")

    def _unexpected(self) -> NoReturn:
        if not self._token:
            raise BadValueError("the formula ends too soon")
        hint = "; compare with ==" if self._token == "=" else ""
        raise BadValueError(f"the formula has an unexpected '{self._token}'{hint}")

    def _emit(self, name: str, arguments: int = 2) -> None:
        self._steps.append(_Call(_operation(name), arguments))

    def _nested(self, rule: Callable[[], None]) -> None:
        self._depth += 1
        if self._depth > DEEPEST:
            raise BadValueError(f"the formula is nested more than {DEEPEST} deep")
        rule()
        self._depth -= 1

    def _choice(self) -> None:
        self._either()
        if self._take("if"):
            self._either()
            self._expect("else")
            self._nested(self._choice)
            self._steps.append(_Call(lambda yes, condition, no: where(condition, yes, no), 3))

    def _either(self) -> None:
        self._chain(self._both, "or")

    def _both(self) -> None:
        self._chain(self._negation, "and")

    def _chain(self, operand: Callable[[], None], *signs: str) -> None:
        operand()
        while sign := self._take(*signs):
            operand()
            self._emit(_ARITHMETIC.get(sign, sign))

    def _negation(self) -> None:
        if self._take("not"):
            self._nested(self._negation)
            self._emit("not", 1)
        else:
            self._comparison()

    def _comparison(self) -> None:
        self._sum()
        signs = []
        while sign := self._take(*_COMPARISONS):
            signs.append(sign)
            self._sum()

        def compare(*values: Quantity) -> Quantity:
            tests = (_COMPARISONS[sign](*values[i : i + 2]) for i, sign in enumerate(signs))
            return reduce(_operation("and"), tests)

        if signs:
            self._steps.append(_Call(compare, len(signs) + 1))

    def _sum(self) -> None:
        self._chain(self._product, "+", "-")

    def _product(self) -> None:
        self._chain(self._signed, "*", "/", "%")

    def _signed(self) -> None:
        if sign := self._take("+", "-"):
            self._steps.append(0.0)
            self._nested(self._signed)
            self._emit(_ARITHMETIC[sign])
            return
        self._atom()
        if self._take("**", "^"):
            self._nested(self._signed)
            self._emit("power")

    def _atom(self) -> None:
        if self._take("("):
            self._nested(self._choice)
            self._expect(")")
        elif self._kind == "number":
            self._steps.append(float(self._next()))
        elif self._kind == "name" and self._token not in KEYWORDS:
            name = self._next()
            if self._take("("):
                self._call(name)
            else:
                self._steps.append(_parts(name))
        else:
            self._unexpected()

    def _call(self, name: str) -> None:
        if name not in FUNCTIONS:
            raise BadValueError(f"'{name}' is not a function{suggestion(name, FUNCTIONS)}")
        count = 1
        self._nested(self._choice)
        while self._take(","):
            count += 1
            self._nested(self._choice)
        self._expect(")")
        function = FUNCTIONS[name]
        if count != (function.arguments or max(count, 2)):
            wanted = function.arguments or "2 or more"
            raise BadValueError(f"{name}() takes {wanted} value(s), not {count}")
        self._steps.append(_Call(function.compute, count))
