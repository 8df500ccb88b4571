"""The study's parameters, its rows and what it shows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windwright.components.loads import Load
from windwright.components.primitives import Backup, Machine
from windwright.components.stores import Storage
from windwright.design.carriers import CARRIERS, is_energy
from windwright.design.model import Design
from windwright.design.schema import POSITIVE, Choice, Flag, Number, Range
from windwright.engine.assembly import Assembly, assemble
from windwright.errors import BadValueError, CancelledError, suggestion
from windwright.results.wording import format_share
from windwright.studies.base import Study
from windwright.studies.bench import Bench
from windwright.studies.changes import Changes, changed
from windwright.studies.figures import Reading
from windwright.studies.parameters import ComponentName, FewNumbers
from windwright.studies.result import Row, StudyResult
from windwright.studies.storage_yield.histograms import period_starts, with_wind_as
from windwright.studies.storage_yield.sizing import Sizer
from windwright.studies.views import Cell, Column, Line, Plot, cell_text

MOST_PLOTTED = 1500
MOST_STEPS = 2_000_000
MOST_SCALE = 1e12
WIND = "Periods and wind"


class StorageYield(Study):
    """Find how large a store must be to meet a demand with a reliability."""

    kind = "storage_yield"
    label = "Storage and yield"
    starter = {"reliability": [0.9, 0.95, 1], "demand_shares": [0.2, 0.4, 0.6, 0.8]}

    store = ComponentName("The store to size", Storage)
    load = ComponentName("The load that it serves", Load)
    reliability = FewNumbers("Each gives a curve", "", Range(0, 1, above=True), unset="100%")
    measure = Choice(
        "The share of time with no shortage, of demand served, or of years with no shortage",
        ["time", "quantity", "occurrence"],
    )
    demand_shares = FewNumbers(
        "Demands to try, as shares of the mean supply", "", POSITIVE, unset="the load as it is"
    )
    backups = Flag("Keep grids and engines, which are otherwise left out", default=False)
    period = Choice("Supply and demand are summed over each", ["step", "day", "month"], group=WIND)
    wind = Choice(
        "The site's record, its histogram, or a distribution fitted to each period",
        ["record", "histogram", "weibull", "rayleigh"],
        group=WIND,
    )
    bin_width = Number(
        "Of the histogram", "m/s", POSITIVE, default=1.0, group=WIND, only_if=("wind", "histogram")
    )

    @property
    def targets(self) -> list[float]:
        return [1.0] if self.reliability is None else self.reliability.tolist()

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.wind in ("weibull", "rayleigh") and self.period == "step":
            yield "period", "must be day or month, so that there is something to fit the wind to"

    def mistakes(self, design: Design) -> Iterator[tuple[str, str]]:
        assembly = assemble(design)
        for parameter, role in (("store", Storage), ("load", Load)):
            try:
                _chosen(assembly, getattr(self, parameter), role, parameter)
            except BadValueError as error:
                yield parameter, str(error)
        if assembly.clock.count > MOST_STEPS:
            yield "period", f"the run has more than {MOST_STEPS:,} steps; choose a longer step"
        if self.measure == "occurrence" and assembly.clock.years < 1.99:
            yield "measure", "occurrence counts years, so the run must last two or more"

    def count(self, design: Design) -> int:
        return len(self.targets) * (1 if self.demand_shares is None else len(self.demand_shares))

    def run(self, bench: Bench) -> StudyResult:
        analysis = _Analysis(self, bench)
        try:
            analysis.work()
        except CancelledError:
            return StudyResult({"rows": analysis.rows})
        return analysis.result()


def _chosen(assembly: Assembly, name: str, role: type, word: str) -> str:
    names = [each for each, part in assembly.components.items() if isinstance(part, role)]
    if name in names or (not name and len(names) == 1):
        return name or names[0]
    if not names:
        raise BadValueError(f"the design has no {word} that this study can change")
    wrong = f"'{name}' is not a {word}" if name else "is missing"
    raise BadValueError(wrong + suggestion(name, names))


def _without_backups(assembly: Assembly, load: str) -> Changes:
    circuit = assembly.traffic.circuit
    return {
        f"{lane.supplier}.enabled": False
        for lane in assembly.traffic.into(load)
        if isinstance(circuit.givers[lane.route.supplier], Backup | Machine)
        and is_energy(circuit.carriers[circuit.network.suppliers[lane.route.supplier].node])
    }


class _Analysis:
    def __init__(self, study: StorageYield, bench: Bench) -> None:
        self.study, self.bench, self.rows = study, bench, list[Row]()
        assembly = assemble(bench.design)
        store = _chosen(assembly, study.store, Storage, "store")
        load = _chosen(assembly, study.load, Load, "load")
        held, wanting = assembly.components[store], assembly.components[load]
        assert isinstance(held, Storage)
        assert isinstance(wanting, Load)
        if (whole := bench.base[f"{load}.demand"]) <= 0:
            raise BadValueError(f"{load} wants nothing, so there is nothing to size for")
        if store not in assembly.traffic.served_by(load) or held.min_fill >= 1:
            raise BadValueError(f"{store} cannot serve {load}; check the wires and its min_fill")
        self.left_out = {} if study.backups else _without_backups(assembly, load)
        design = changed(bench.design, self.left_out)
        if study.wind != "record":
            design = with_wind_as(design, study.wind, study.period, study.bin_width)
        self.clock, starts = assembly.clock, period_starts(assembly.clock, study.period)
        self.days = self.clock.count * self.clock.step_hours / 24
        self.as_written = Sizer(
            design, store, load, wanting.scale, whole, held.min_fill, starts, bench.is_cancelled
        )
        self.amount = CARRIERS[held.own_carrier].amount
        self.daily = f"{CARRIERS[wanting.own_carrier].amount}/d"
        self.supply = 0.0

    def _scaled(self, factor: float) -> Sizer:
        sizer = self.as_written
        return replace(sizer, scale=sizer.scale * factor, whole_demand=sizer.whole_demand * factor)

    def _sustainable(self) -> float:
        """The factor on the load that leaves a bottomless store where it began, by secants."""
        before, at_before = 0.0, self._scaled(0.0).balance.surplus
        latest, at_latest = 1.0, self.as_written.balance.surplus
        for _ in range(8):
            if at_latest == at_before:
                break
            better = latest - at_latest * (latest - before) / (at_latest - at_before)
            if abs((better := min(max(better, 0.0), MOST_SCALE)) - latest) <= 1e-6 * latest:
                break
            before, at_before = latest, at_latest
            latest, at_latest = better, self._scaled(better).balance.surplus
        return latest

    def work(self) -> None:
        factor, shares = self._sustainable(), self.study.demand_shares
        self.supply = factor * self.as_written.whole_demand / self.days
        sizers = [self.as_written]
        if shares is not None and factor > 0:
            sizers = [self._scaled(factor * share) for share in shares.tolist()]
        for sizer in sizers:
            for target in self.study.targets:
                self.rows.append(self._row(sizer, target))
                self.bench.meter.advance()

    def _row(self, sizer: Sizer, target: float) -> Row:
        study, demand = self.study, sizer.whole_demand / self.days
        fixed = {**study.set, **self.left_out}
        row: Row = {"demand": demand, "reliability": target, "capacity": None, "achieved": None}
        row.update(
            error=None, explanation=None, changes={**fixed, f"{sizer.load}.scale": sizer.scale}
        )
        if (size := sizer.estimate(target, study.measure)) is None:
            return row | {"explanation": self._why_not(sizer, demand)}
        result = sizer.run(size.capacity, size.initial_fill)
        if study.period == "step" and not sizer.bears_out(size, result):
            if (size := sizer.search(size.capacity, target, study.measure)) is None:
                reason = f"what {sizer.store} loses, or its limits, keep any size from being enough"
                return row | {"explanation": reason}
            result = sizer.run(size.capacity, size.initial_fill)
        changes = sizer.changes(size.capacity, size.initial_fill)
        reading = Reading(changed(sizer.design, changes), result)
        row.update(capacity=size.capacity, achieved=size.achieved, changes=fixed | changes)
        return row | {"figures": {name: reading.figure(name) for name in self.bench.figures}}

    def _why_not(self, sizer: Sizer, demand: float) -> str:
        if sizer.balance.gains.sum() >= 0:
            return f"{sizer.store}, or what it works through, cannot deliver fast enough"
        wanted, supply = cell_text(demand, self.daily), cell_text(self.supply, self.daily)
        if demand <= self.supply:
            return f"the supply of {supply} leaves too little over"
        return f"the demand of {wanted} is above the mean supply of {supply}, so no size is enough"

    def result(self) -> StudyResult:
        demand, capacity = Column("Demand", self.daily), Column("Capacity", self.amount)
        columns = [demand, Column(f"Reliability by {self.study.measure}", "%"), capacity]

        def cells(row: Row) -> list[Cell]:
            return [row["demand"], row["reliability"], row["capacity"]]

        table = self.bench.table("Capacities", self.rows, columns, cells)
        curves = Plot(
            "Storage and yield", demand, capacity, list(map(self._curve, self.study.targets))
        )
        if self.study.demand_shares is None and len(self.study.targets) > 1:
            curves = Plot("Storage and reliability", columns[1], capacity, [self._by_reliability()])
        summary = {"rows": self.rows, "mean_supply": self.supply}
        return StudyResult(summary, [table], [curves, self._mass_curve()], list(self._findings()))

    def _curve(self, target: float) -> Line:
        chosen = [(i, row) for i, row in enumerate(self.rows) if row["reliability"] == target]
        demands, capacities = ([row[key] for _, row in chosen] for key in ("demand", "capacity"))
        label = f"Reliability {format_share(target)}"
        return Line(label, demands, capacities, [i for i, _ in chosen])

    def _by_reliability(self) -> Line:
        """For a single demand, where each curve would be a point."""
        targets, capacities = ([row[k] for row in self.rows] for k in ("reliability", "capacity"))
        label = f"For {cell_text(self.rows[0]['demand'], self.daily)}"
        return Line(label, targets, capacities, [*range(len(self.rows))])

    def _mass_curve(self) -> Plot:
        """Rippl's diagram, for the load as it is."""
        balance = self.as_written.balance
        days = np.cumsum(balance.lengths) * self.clock.step_hours / 24
        kept = np.unique(np.linspace(0, len(days) - 1, MOST_PLOTTED).astype(int))
        x, mass = days[kept].tolist(), np.cumsum(balance.gains)[kept].tolist()
        line = Line("Supply less demand", x, mass, [None] * len(kept))
        return Plot("Residual mass curve", Column("Time", "d"), Column("Sum", self.amount), [line])

    def _findings(self) -> Iterator[str]:
        study, sizer = self.study, self.as_written
        supply = cell_text(self.supply, self.daily)
        yield f"The mean supply is {supply}: the most that any store could give {sizer.load}."
        for row in self.rows:
            case = f"{cell_text(row['demand'], self.daily)} at {format_share(row['reliability'])}"
            if row["explanation"]:
                yield f"{case} by {study.measure} cannot be had: {row['explanation']}."
            elif study.demand_shares is None:
                yield f"{case} by {study.measure} needs {cell_text(row['capacity'], self.amount)}."
        if self.left_out:
            yield f"Left out: {', '.join(path.partition('.')[0] for path in self.left_out)}."
        if study.period != "step":
            yield f"Lulls within a {study.period} and standing losses are not counted."
