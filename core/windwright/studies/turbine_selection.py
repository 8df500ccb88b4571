"""The wind generator with the cheapest energy for a yearly demand (Abarikwu and Meroney, 1980)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from windwright.components.turbines import WindTurbine
from windwright.design.formula import CONSTANTS, Formula, Name, is_formula, parse, spell
from windwright.design.model import Design
from windwright.design.schema import (
    EFFICIENCY,
    POSITIVE,
    Choice,
    Number,
    OptionalNumber,
    Parameter,
    Range,
    Scope,
    describe,
)
from windwright.errors import BadValueError, suggestion
from windwright.physics import turbine_sizing as sizing
from windwright.physics.distributions import RAYLEIGH_SHAPE, Weibull
from windwright.results.costs.book import yearly_basis
from windwright.results.simulate import simulate
from windwright.studies.base import Study
from windwright.studies.bench import Bench
from windwright.studies.changes import Changes, schema_of
from windwright.studies.parameters import ComponentName, FewNumbers
from windwright.studies.result import Row, StudyResult
from windwright.studies.views import Cell, Column, Line, Plot, Table, cell_text

CANDIDATES = "Candidates"
MOST_CANDIDATES = 10_000
HOURS_A_YEAR = 8760
MEAN_SPEED = Range(1, 30)
SPEED = Range(1, 100)
USUAL_RATINGS = [
    round(size * 10.0**power, 2)
    for power in range(-1, 4)
    for size in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
]
METHODS = {"exact_integral": sizing.exact_integral, "coarse_sum": sizing.coarse_sum}
COLUMNS = {
    "rated_power": Column("Rating", "kW"),
    "cut_in_speed": Column("Cut-in", "m/s"),
    "rated_speed": Column("Rated speed", "m/s"),
    "cut_out_speed": Column("Cut-out", "m/s"),
    "rotor_diameter": Column("Rotor", "m"),
    "output": Column("Yearly output", "kWh"),
    "surplus": Column("Surplus", "kWh"),
    "cost": Column("Installed cost", "$"),
    "per_kwh": Column("Price of energy", "$/kWh"),
}
COST_NAMES = ("rated_power", "cut_in_speed", "rated_speed", "cut_out_speed", "rotor_diameter")
REPORT_COST = (
    "= rated_power * (11.18 / rated_speed) ^ 2"
    " * exp(7.7391 - 0.46578 * log(rated_power) + 0.02573 * log(rated_power ^ 2))"
)
"""Equation 4.38 as the report's program has it, in dollars of 1979."""
REPORT_RATINGS = Range(1, 50)


@dataclass(frozen=True)
class CostLaw:
    formula: Formula
    known: Mapping[Name, float]
    """The values of the names in it that are not the machine's."""

    def of(self, machine: Mapping[str, float]) -> float:
        cost = self.formula.evaluate(
            lambda name: self.known[name] if name in self.known else machine[name[0]]
        )
        if not isinstance(cost, float) or not POSITIVE.holds(cost):
            raise BadValueError(
                f"cost: it gives {cost:g} for {machine['rated_power']:g} kW at "
                f"{machine['rated_speed']:g} m/s, but must be a finite amount above zero"
            )
        return cost


class CostFormula(Parameter[CostLaw | None]):
    """A formula of a candidate's size and speeds, and of the design's parameters."""

    def parse(self, raw: Any, scope: Scope) -> CostLaw:
        if not is_formula(raw):
            example = "'= 3500 * rated_power'"
            raise BadValueError(f"must be a formula such as {example}, not {describe(raw)}")
        formula = parse(raw)
        others = (name for name in formula.names if ".".join(name) not in COST_NAMES)
        return CostLaw(formula, {name: _design_value(name, scope) for name in others})


def _design_value(name: Name, scope: Scope) -> float:
    try:
        return scope.calculate("= " + ".".join(map(spell, name)))
    except BadValueError:
        if len(name) > 1 or name[0] in CONSTANTS:
            raise
        hint = suggestion(name[0], COST_NAMES)
        raise BadValueError(f"'{name[0]}' is not a known name{hint}") from None


class TurbineSelection(Study):
    """Find the rating, speeds and rotor that meet a yearly demand with the cheapest energy."""

    kind = "turbine_selection"
    label = "Turbine selection"
    demand = OptionalNumber(
        "What the turbine must yield", "kWh/year", Range(1e-3), unset="what the design's loads want"
    )
    mean_wind_speed = OptionalNumber(
        "At the hub", "m/s", MEAN_SPEED, unset="that at the design's turbine"
    )
    cost = CostFormula(
        f"Installed, as a formula of {', '.join(COST_NAMES)}",
        default=None,
        unset="the dairy report's law, in dollars of 1979",
    )
    fixed_charge_rate = Number(
        "The share of that cost paid each year, upkeep included",
        "",
        Range(0, 1, above=True),
        default=0.1804282,
    )
    max_surplus = Number("The most it may yield beyond the demand, as a share of it", default=0.5)
    method = Choice(
        "How yield is found. The dairy report's sum over whole speeds overstates it", list(METHODS)
    )
    ratings = FewNumbers(
        "To choose from", "kW", Range(1e-3, 1e6), group=CANDIDATES, unset="0.1 kW to 8 MW"
    )
    rated_speeds = FewNumbers(
        "To choose from",
        "m/s",
        SPEED,
        group=CANDIDATES,
        unset="whole speeds from the mean to twice that",
    )
    cut_out_speed = OptionalNumber(
        "Of every candidate", "m/s", SPEED, group=CANDIDATES, unset="by the rule of least downtime"
    )
    curve_shape = Choice(
        "From cut-in to rated speed: in proportion to its cube, or the parabola of Justus",
        list(sizing.SHAPES),
        group=CANDIDATES,
    )
    efficiency = Number(
        "Output over the power in the wind at the rated speed, which sizes the rotor",
        "",
        EFFICIENCY,
        default=0.25,
        group=CANDIDATES,
    )
    # The report names 1.015, but its program's constant of 0.0001268 stands for this.
    air_density = Number(
        "For the rotor's size. The default is the dairy report's, in Colorado",
        "kg/m³",
        Range(0.3, 2),
        default=1.0144,
        group=CANDIDATES,
    )
    weibull_shape = Number(
        "Of the wind; 2 is Rayleigh's", "", Range(1, 10), default=RAYLEIGH_SHAPE, group="More"
    )
    turbine = ComponentName(
        "The one whose wind is taken, and to which a choice applies, if there are several",
        WindTurbine,
        group="More",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        speeds = sizing.MOST_RATED_SPEEDS if self.rated_speeds is None else len(self.rated_speeds)
        if (count := speeds * len(self._ratings)) > MOST_CANDIDATES:
            yield "ratings", f"{count:,} candidates are more than the limit of {MOST_CANDIDATES:,}"
        if self.show:
            yield "show", "this study does not run its candidates; apply one, and run the design"

    def mistakes(self, design: Design) -> Iterator[tuple[str, str]]:
        turbines = _turbines(design)
        if self.turbine and self.turbine not in turbines:
            hint = suggestion(self.turbine, turbines)
            yield "turbine", f"the design has no wind turbine '{self.turbine}'{hint}"
        elif len(turbines) > 1 and not self.turbine:
            yield "turbine", f"say which of {', '.join(turbines)} is to be chosen"
        elif self.mean_wind_speed is None and not turbines:
            yield "mean_wind_speed", "is needed, as the design has no wind turbine to take it from"

    def count(self, design: Design) -> int:
        return 1

    def run(self, bench: Bench) -> StudyResult:
        turbine = self.turbine or next(iter(_turbines(bench.design)), "")
        demand = self.demand or _yearly_demand(bench)
        mean = self.mean_wind_speed or _hub_mean(bench.design, turbine)
        machines = self.candidates(demand, mean)
        fitting = [each for each in machines if 0 <= each["surplus"] <= self.max_surplus * demand]
        rows: list[Row] = [
            {
                "changes": {**self.set, **self._changes(turbine, each)},
                "error": None,
                "figures": each,
            }
            for each in sorted(fitting, key=_rank)
        ]
        bench.meter.advance()
        basis = f"{cell_text(demand, 'kWh')} a year in a mean wind of {cell_text(mean, 'm/s')}"
        findings = (
            self._answer(rows[0]["figures"], basis, bench.base.costs["currency"])
            if rows
            else [f"No generator fits {basis}.", self._why_none(machines, demand)]
        )
        summary = {"demand": demand, "mean_wind_speed": mean, "method": self.method}
        summary |= {"rows": rows, "best": rows[0] if rows else None}
        return StudyResult(summary, [_table(rows)], [_plot(rows)] if rows else [], findings)

    def candidates(self, demand: float, mean: float) -> list[dict[str, float]]:
        """The figures of every machine, whether or not it fits the demand."""
        wind, shape = Weibull.of_mean(mean, self.weibull_shape), sizing.SHAPES[self.curve_shape]
        law, machines = self.cost or CostLaw(parse(REPORT_COST), {}), []
        for speeds in self._speeds(mean):
            full_hours = HOURS_A_YEAR * METHODS[self.method](speeds, shape, wind)
            for rating in self._ratings if full_hours > 1e-9 else ():
                rotor = sizing.rotor_diameter(
                    rating, speeds.rated, self.efficiency, self.air_density
                )
                machine = dict(zip(COST_NAMES, (rating, *speeds, rotor), strict=True))
                output, cost = rating * full_hours, law.of(machine)
                machine.update(output=output, surplus=output - demand, cost=cost)
                machines.append({**machine, "per_kwh": self.fixed_charge_rate * cost / output})
        return machines

    @property
    def _ratings(self) -> Sequence[float]:
        return USUAL_RATINGS if self.ratings is None else np.unique(self.ratings).tolist()

    def _speeds(self, mean: float) -> Iterator[sizing.Speeds]:
        given = self.rated_speeds
        for rated in (
            sizing.usual_rated_speeds(mean) if given is None else np.unique(given).tolist()
        ):
            cut_out = self.cut_out_speed or sizing.cut_out_for(mean, rated)
            if cut_out is not None and cut_out >= rated:
                yield sizing.Speeds(sizing.CUT_IN_RATIO * rated, rated, cut_out)

    def _changes(self, turbine: str, machine: Mapping[str, float]) -> Changes:
        """What makes the design's turbine this machine. Its own cost formulas stay."""
        if not turbine:
            return {}
        values: Changes = {name: machine[name] for name in COST_NAMES if name != "rotor_diameter"}
        values.update(model=None, power_curve=None, count=1, curve_shape=self.curve_shape)
        return {f"{turbine}.{name}": value for name, value in values.items()}

    def _answer(self, best: Mapping[str, float], basis: str, currency: str) -> list[str]:
        text = {name: cell_text(best[name], COLUMNS[name].unit, currency) for name in COLUMNS}
        findings = [
            f"For {basis}, the cheapest energy comes from {text['rated_power']} rated at "
            f"{text['rated_speed']}, with a rotor of {text['rotor_diameter']}, "
            f"working from {text['cut_in_speed']} to {text['cut_out_speed']}.",
            f"It costs {text['cost']} and yields {text['output']} a year by the "
            f"{self.method.replace('_', ' ')}, at {text['per_kwh']} if all of that is used.",
        ]
        if self.cost is None:
            beyond = "" if REPORT_RATINGS.holds(best["rated_power"]) else ", made for 1 to 50 kW"
            findings.append(f"Costs are in dollars of 1979, by the dairy report's law{beyond}.")
        return findings

    def _why_none(self, machines: Sequence[Mapping[str, float]], demand: float) -> str:
        if not machines:
            return (
                "No rated speed has both wind to run in and a cut-out speed at or above it; "
                "change rated_speeds or cut_out_speed."
            )
        outputs = [each["output"] for each in machines]
        if max(outputs) < demand:
            return f"The largest yields only {cell_text(max(outputs), 'kWh')}; add larger ratings."
        least = min(output for output in outputs if output >= demand)
        return (
            f"The least that covers it is {cell_text(least, 'kWh')}, "
            f"{math.ceil(100 * (least / demand - 1)):,}% more; "
            "add smaller ratings, or raise max_surplus."
        )


def _rank(machine: Mapping[str, float]) -> tuple[float, float]:
    """A cost in proportion to size gives several the same price. The smallest outlay then wins."""
    return float(f"{machine['per_kwh']:.10g}"), machine["cost"]


def _turbines(design: Design) -> list[str]:
    return [name for name in design.components if issubclass(schema_of(design, name), WindTurbine)]


def _yearly_demand(bench: Bench) -> float:
    season = bool(bench.design.economics.get("season"))
    demand: float = bench.base.system["demand"] * yearly_basis(bench.base.clock.years, season)[0]
    if demand <= 0:
        raise BadValueError("the design's loads want no energy, so give the study a demand")
    return demand


def _hub_mean(design: Design, turbine: str) -> float:
    path = f"{turbine}.wind_speed"
    speeds = simulate(design).series.get(path)
    mean = 0.0 if speeds is None else round(float(speeds.mean()), 2)
    if not MEAN_SPEED.holds(mean):
        raise BadValueError(
            f"the mean wind at {turbine} {MEAN_SPEED.complaint(mean, 'm/s')}; "
            "choose the site's weather, or give the study a mean_wind_speed"
        )
    return mean


def _table(rows: Sequence[Row]) -> Table:
    cells: list[list[Cell]] = [[row["figures"][name] for name in COLUMNS] for row in rows]
    title = "Generators that fit, the cheapest energy first"
    return Table(title, list(COLUMNS.values()), cells, list(range(len(rows))))


def _plot(rows: Sequence[Row]) -> Plot:
    lines: dict[float, Line] = {}
    for index, row in sorted(enumerate(rows), key=lambda each: each[1]["figures"]["rated_power"]):
        figures = row["figures"]
        speed = figures["rated_speed"]
        line = lines.setdefault(speed, Line(f"Rated at {speed:g} m/s", [], [], [], "points"))
        line.x.append(figures["rated_power"])
        line.y.append(figures["per_kwh"])
        line.designs.append(index)
    x, y = COLUMNS["rated_power"], COLUMNS["per_kwh"]
    return Plot(y.label, x, y, [lines[speed] for speed in sorted(lines)])
