"""What a study reads from each run: figures and requirements, written as formulas of results."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from windwright.design.expression import Expression, Operation, Quantity, evaluate, in_order
from windwright.design.formula import CONSTANTS, Name, parse, spell
from windwright.design.model import Design
from windwright.errors import BadValueError, suggestion
from windwright.results.result import Result
from windwright.studies.changes import calculate, schema_of, setting_at
from windwright.studies.totals import WHOLE_DESIGN, check_total
from windwright.studies.views import Column, cell_text

DEFAULT_RELIABILITY = 0.99
USUAL_REQUIREMENT = f"{DEFAULT_RELIABILITY:.0%} of demand is met"
SENSES = {">=": "at least", "<=": "at most"}
FIGURE_NAME = r"(?:`[^`]+`|[^\W\d]\w*)(?:\.(?:`[^`]+`|\w+))+"
_LIMIT = re.compile(rf"({FIGURE_NAME})\s*(>=|<=)\s*(-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)")
IN_WORST_YEAR = {
    "system.reliability.quantity": "costs.later_years.lowest_reliability",
    "system.water.reliability.quantity": "costs.later_years.water.lowest_reliability",
}
_IN_FIRST_YEAR = {tuple(worst.split(".")): first for first, worst in IN_WORST_YEAR.items()}
_COLUMNS = {
    "costs.later_years.lowest_reliability": Column("Demand met, worst year", "%"),
    "costs.later_years.water.lowest_reliability": Column("Water demand met, worst year", "%"),
    "costs.per_kwh": Column("Cost per kWh", "$/kWh"),
    "costs.per_m3": Column("Cost per m³", "$/m³"),
    "costs.net_present": Column("Net present cost", "$"),
    "costs.annualized": Column("Yearly cost", "$"),
    "costs.capital": Column("Capital", "$"),
    "system.reliability.quantity": Column("Demand met", "%"),
    "system.water.reliability.quantity": Column("Water demand met", "%"),
    "system.renewable_share": Column("From renewables", "%"),
    "system.frequency_of_operation": Column("Frequency of operation", "%"),
    "system.fuel": Column("Fuel", "L"),
}


def name_of(formula: str) -> str:
    """The key of a formula in a row's ``figures``: its text without the equals sign."""
    return formula.strip().removeprefix("=").strip()


@lru_cache(maxsize=256)
def figures_in(formula: str) -> tuple[str, ...]:
    """The totals and parameters that a formula names, each as a figure of its own."""
    names = (name for name in parse(f"={formula}").names if name[0] not in CONSTANTS)
    return tuple(".".join(map(spell, name)) for name in names)


def limit_in(requirement: str) -> tuple[str, str, float] | None:
    """The figure, ``>=`` or ``<=``, and the number, if a requirement is no more than those."""
    match = _LIMIT.fullmatch(requirement)
    return (match[1], match[2], float(match[3])) if match else None


def requirement_text(requirement: str, design: Design, result: Result) -> str:
    """In words, such as ``Demand met is at least 99.0%``, if it is a plain limit."""
    if (limit := limit_in(requirement)) is None:
        return requirement
    name, sense, number = limit
    label, unit = column_of(name, design, result)
    return f"{label} is {SENSES[sense]} {cell_text(number, unit, result.costs['currency'])}"


def column_of(name: str, design: Design, result: Result) -> Column:
    steps = parse(f"={name}").steps
    path = ".".join(steps[0]) if len(steps) == 1 and isinstance(steps[0], tuple) else ""
    if path in result.total_units or path in _COLUMNS:
        return _COLUMNS.get(path) or Column(path, result.total_units[path])
    if path.startswith(("costs.by_type.", "costs.monthly_payment")):
        return Column(path, "$")
    try:
        return Column(path, setting_at(design, path).unit)
    except BadValueError:
        return Column(name)


def reliabilities(result: Result) -> list[str]:
    """The share of demand met, for energy, for water or for both, as the design has them."""
    water = result.system.get("water", {}).get("demand", 0) > 0
    energy = result.system["demand"] > 0 or not water
    return ["system.reliability.quantity"] * energy + ["system.water.reliability.quantity"] * water


def lasting(figure: str, result: Result) -> str:
    """For a share of demand met, that of the worst year, if later years are simulated."""
    return IN_WORST_YEAR.get(figure, figure) if "later_years" in result.costs else figure


def usual_figures(result: Result) -> list[str]:
    """What every study shows. They follow the design: a water system shows water."""
    met = reliabilities(result)
    unit_costs = ["costs.per_m3" if "water" in name else "costs.per_kwh" for name in met]
    more = ["system.renewable_share"] * (result.system["demand"] > 0)
    more += ["system.fuel"] * (result.system["fuel"] > 0)
    met += [lasting(name, result) for name in met]
    return list(dict.fromkeys(["costs.net_present", *unit_costs, "costs.capital", *met, *more]))


def why_undefined(figure: str) -> str:
    if figure.endswith("reliability.occurrence"):
        return f"{figure} counts years, so the run must last two or more"
    return f"{figure} has no value in any design that was run"


def default_requirements(result: Result) -> list[str]:
    """Without these, the cheapest design is the one that serves nothing."""
    return [f"{name} >= {DEFAULT_RELIABILITY}" for name in reliabilities(result)]


def check_names(formula: str, design: Design) -> None:
    """Refuse a name that no run of the design could have."""
    for first, *rest in parse(formula).names:
        if first in WHOLE_DESIGN:
            check_total((first, *rest), design)
        if first in WHOLE_DESIGN or (first in CONSTANTS and not rest):
            continue
        schema = schema_of(design, first)
        totals = [output.name for output in getattr(schema, "outputs", ())]
        known, name = [*totals, "served_by", *schema.parameters], ".".join(rest) or "value"
        if name not in known and name.partition(".")[0] not in known:
            raise BadValueError(f"{first} has no '{name}'{suggestion(name, known)}")


def check_totals(names: Iterable[str], result: Result) -> None:
    """Refuse a total that this design lacks, such as the monthly payment with no loan."""
    for name in names:
        for path in parse(f"={name}").names:
            if path[0] in WHOLE_DESIGN and not {"water", "by_component"} & set(path):
                _total(result, path)


class _UndefinedError(Exception):
    """A result has no value, as the cost per kWh of a design that serves nothing."""


def _total(result: Result, name: Name) -> float | None:
    if name in _IN_FIRST_YEAR and "later_years" not in result.costs:
        name = tuple(_IN_FIRST_YEAR[name].split("."))  # Every year is like the first.
    try:
        value = result[".".join(name)]
    except KeyError as error:
        raise BadValueError(error.args[0]) from None
    if value is not None and not isinstance(value, float | int):
        hint = f"; choose from {', '.join(value)}" if isinstance(value, dict) else ""
        raise BadValueError(f"'{'.'.join(name)}' is not a single number{hint}")
    return value


class Reading(NamedTuple):
    """A finished run, as formulas see it: its totals, and its design's parameters."""

    design: Design
    result: Result

    def figure(self, name: str) -> float | None:
        try:
            value = parse(f"={name}").evaluate(self._value)
        except _UndefinedError:
            return None
        return value if isinstance(value, float) and math.isfinite(value) else None

    def years(self) -> Iterator[tuple[int, "Reading"]]:
        """The run in each simulated year. Costs are those of the whole project in all of them."""
        yield 1, self
        for run in self.result.costs.get("later_years", {}).get("runs", ())[1:]:
            totals = {name: run[name] for name in ("system", "components")}
            result = replace(self.result, summary=self.result.summary | totals)
            yield run["year"], Reading(self.design, result)

    def margin(self, requirement: str) -> float:
        """How well a requirement holds, relative to its limit. Below zero it does not."""
        root, leaves = _graph(requirement)
        try:
            values: dict[Any, Any] = {leaf: self._value(name) for name, leaf in leaves.items()}
        except _UndefinedError:
            return -1.0
        with np.errstate(all="ignore"):
            evaluate(in_order([root]), values)
        margin = _margin(root, lambda node: float(values.get(node, node)))
        return margin if math.isfinite(margin) else -1.0

    def _value(self, name: Name) -> float:
        first = name[0]
        if len(name) == 1 and first in CONSTANTS and first not in self.design.components:
            return CONSTANTS[first]
        try:
            value = _total(self.result, name)
        except BadValueError:
            if first in WHOLE_DESIGN:
                raise
            if len(name) == 1 or name[1] in schema_of(self.design, first).parameters:
                return calculate(self.design, "=" + ".".join(map(spell, name)))
            # A component that is turned off, or a supplier that served nothing, has no totals.
            if first in self.result.components and name[1] != "served_by":
                raise _UndefinedError from None
            return 0.0
        if value is None:
            raise _UndefinedError
        return float(value)


@lru_cache(maxsize=256)
def _graph(requirement: str) -> tuple[Quantity, dict[Name, Expression]]:
    formula, leaf = parse(f"={requirement}"), cache(lambda name: Expression())
    return formula.evaluate(leaf), {name: leaf(name) for name in formula.names}


def is_condition(requirement: str) -> bool:
    root = _graph(requirement)[0]
    logical = ("less", "less_equal", "equal", "and", "or", "not")
    return isinstance(root, Operation) and root.name in logical


def _margin(node: Quantity, value: Callable[[Quantity], float]) -> float:
    if isinstance(node, Operation) and node.name in ("and", "or"):
        pick = min if node.name == "and" else max
        return pick(_margin(each, value) for each in node.arguments)
    if isinstance(node, Operation) and node.name in ("less", "less_equal"):
        lesser, greater = node.arguments
        limit = value(lesser if isinstance(lesser, float) else greater)
        margin = (value(greater) - value(lesser)) / (abs(limit) or 1.0)
        return margin if value(node) else min(margin, -1e-15)
    return 0.0 if value(node) else -1.0
