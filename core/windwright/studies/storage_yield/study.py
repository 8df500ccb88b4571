"""The study's parameters, its rows and what it shows."""

from collections.abc import Iterator

import numpy as np

from windwright.components.loads import Load
from windwright.components.primitives import Backup, Machine, Source
from windwright.components.stores import Storage
from windwright.design.carriers import CARRIERS, is_energy
from windwright.design.model import Design
from windwright.design.schema import POSITIVE, Choice, Flag, Number, Range
from windwright.engine.assembly import Assembly, assemble
from windwright.errors import BadValueError, CancelledError, suggestion
from windwright.results.simulate import simulate_next
from windwright.results.wording import format_share
from windwright.studies.base import Study
from windwright.studies.bench import Bench
from windwright.studies.changes import Changes, changed, setting_at
from windwright.studies.figures import Reading
from windwright.studies.parameters import ComponentName, FewNumbers
from windwright.studies.result import Row, StudyResult
from windwright.studies.storage_yield.histograms import period_starts, with_wind_as
from windwright.studies.storage_yield.resizing import has_circuit, resized, rounded_up
from windwright.studies.storage_yield.sizing import Sizer
from windwright.studies.storage_yield.years import Need, at_ages, hardest_years
from windwright.studies.views import Cell, Column, Line, Plot, cell_text

MOST_PLOTTED = 1500
MOST_STEPS = 2_000_000
MOST_ROUNDS = 4
WIND = "Periods and wind"


class StorageYield(Study):
    """Find how large a store must be to meet a demand with a reliability."""

    kind = "storage_yield"
    label = "Storage and yield"
    starter = {"reliability": [0.9, 0.95, 1]}
    overrides = True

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


def _on_call(assembly: Assembly, load: str) -> dict[str, bool]:
    """The load's suppliers other than sources, and whether each is a grid or an engine."""
    circuit, found = assembly.traffic.circuit, {}
    for lane in assembly.traffic.into(load):
        giver = circuit.givers[lane.route.supplier]
        supplier = circuit.network.suppliers[lane.route.supplier]
        if not isinstance(giver, Source):
            is_backup = isinstance(giver, Backup | Machine)
            found[lane.supplier] = is_backup and is_energy(circuit.carriers[supplier.node])
    return found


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
        if store not in assembly.traffic.served_by(load) or held.lowest_fill >= 1:
            raise BadValueError(f"{store} cannot serve {load}; check the wires and its min_fill")
        others = {n: backup for n, backup in _on_call(assembly, load).items() if n != store}
        self.backups = [name for name, is_backup in others.items() if is_backup]
        self.left_out = {f"{name}.enabled": False for name in self.backups if not study.backups}
        design = changed(bench.design, self.left_out)
        if study.wind != "record":
            design = with_wind_as(design, study.wind, study.period, study.bin_width)
        clock = assembly.clock
        self.days = clock.count * clock.step_hours / 24
        needs_runs = bool(study.backups and self.backups) or has_circuit(held)
        self.as_written = Sizer(
            *(design, store, held, load, wanting.scale, whole, period_starts(clock, study.period)),
            by_steps=study.period == "step" or needs_runs,
            is_helped=len(others) > len(self.left_out),
            cancel=bench.is_cancelled,
        )
        self.amount = CARRIERS[held.own_carrier].amount
        self.daily = f"{CARRIERS[wanting.own_carrier].amount}/d"
        self.supply = 0.0
        sized_by = (f"{store}.{name}" for name in resized(held, 1.0) if name != "capacity")
        self.sized_by = [setting_at(design, path) for path in sized_by]

    def work(self) -> None:
        factor, shares = self.as_written.sustainable(), self.study.demand_shares
        self.supply = factor * self.as_written.whole_demand / self.days
        sizers = [self.as_written]
        if shares is not None and factor > 0:
            sizers = [self.as_written.scaled(factor * share) for share in shares.tolist()]
        for sizer in sizers:
            for target in self.study.targets:
                self.rows.append(self._row(sizer, target))
                self.bench.meter.advance()

    def _row(self, sizer: Sizer, target: float) -> Row:
        scale = {} if sizer is self.as_written else {f"{sizer.load}.scale": sizer.scale}
        fixed = {**self.study.set, **self.left_out, **scale}
        row: Row = {"demand": sizer.whole_demand / self.days, "reliability": target}
        row.update(capacity=None, achieved=None, error=None, explanation=None, changes=fixed)
        years = hardest_years(sizer, self.bench.base)
        # A store's size sets its wear, and so when it is replaced and how old it gets.
        for _ in range(MOST_ROUNDS):
            aged = {year: at_ages(sizer, ages) for year, ages in years.items()}
            needs = [Need(y, s, s.size(target, self.study.measure)) for y, s in aged.items()]
            need = max(needs, key=lambda each: each.when_new)
            row["year"] = need.year
            if need.size is None:
                return row | {"explanation": self._why_not(need, target)}
            changes = fixed | self._sized(need.when_new, needs)
            design = changed(sizer.design, changes)
            result = simulate_next(design, sizer.reuse, sizer.cancel)
            if years == (years := hardest_years(sizer, result)):
                break
        assert need.size
        row.update(capacity=need.when_new, achieved=need.size.achieved, changes=changes)
        reading = Reading(design, result)
        return row | {"figures": {name: reading.figure(name) for name in self.bench.figures}}

    def _sized(self, capacity: float, needs: list[Need]) -> Changes:
        """The store's values, with a start from which each of the years can repeat."""
        sizer = self.as_written
        usable = max(n.when_new * (n.size.initial_fill - sizer.min_fill) for n in needs if n.size)
        fill = min(sizer.min_fill + usable / capacity, 1.0) if capacity else 1.0
        values = resized(sizer.part, capacity) | {"initial_fill": fill}
        return {f"{sizer.store}.{name}": rounded_up(value) for name, value in values.items()}

    def _why_not(self, need: Need, target: float) -> str:
        sizer, when = need.sizer, f"in year {need.year}, " * (need.year > 1)
        if sizer.estimate(target, self.study.measure) is not None:
            return f"{when}what {sizer.store} loses, or its limits, keep any size from being enough"
        if sizer.balance.gains.sum() >= 0:
            return f"{when}{sizer.store}, or what it works through, cannot deliver fast enough"
        demand = sizer.whole_demand / self.days
        mean = demand * sizer.sustainable() if when else self.supply
        wanted, supply = cell_text(demand, self.daily), cell_text(mean, self.daily)
        if demand <= mean:
            return f"{when}the supply of {supply} leaves too little over"
        helped = ", and the other suppliers cannot make that up" * sizer.is_helped
        return (
            f"{when}the demand of {wanted} is above the mean supply of {supply}{helped}, "
            "so no size is enough"
        )

    def result(self) -> StudyResult:
        demand, capacity = Column("Demand", self.daily), Column("Capacity", self.amount)
        columns = [demand, Column(f"Reliability by {self.study.measure}", "%"), capacity]

        def cells(row: Row) -> list[Cell]:
            sizes = (each.cell(row["changes"].get(each.path)) for each in self.sized_by)
            return [row["demand"], row["reliability"], row["capacity"], *sizes]

        heads = [*columns, *(each.column for each in self.sized_by)]
        table = self.bench.table("Capacities", self.rows, heads, cells)
        curves = Plot(
            "Storage and yield", demand, capacity, list(map(self._curve, self.study.targets))
        )
        if self.study.demand_shares is None and len(self.study.targets) > 1:
            curves = Plot("Storage and reliability", columns[1], capacity, [self._by_reliability()])
        own = [r for r in self.rows if self.study.demand_shares is None and "figures" in r]
        best = max(own, key=lambda row: row["reliability"], default=None)
        summary = {"rows": self.rows, "mean_supply": self.supply, "best": best}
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
        days = np.cumsum(balance.hours) / 24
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
                size = cell_text(row["capacity"], self.amount)
                size += "".join(
                    f" ({each.path} = {each.text(row['changes'][each.path])})"
                    for each in self.sized_by
                    if each.path in row["changes"]
                )
                until = f", to be enough in year {row['year']}" * (row["year"] > 1)
                yield f"{case} by {study.measure} needs {size}{until}."
        if "later_years" in self.bench.base.costs:
            yield (
                "Loads grow or parts age, so each size holds in the worst simulated year. "
                "Demands are the first year's, and capacities are when new."
            )
        if self.backups:
            lead = "Kept as backups" if study.backups else "Left out"
            yield f"{lead}: {', '.join(self.backups)}."
        if not sizer.by_steps:
            yield f"Lulls within a {study.period} and standing losses are not counted."
