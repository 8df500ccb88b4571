"""From a design to its result."""

from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from windwright.design.model import Design
from windwright.engine.assembly import Assembly, assemble
from windwright.engine.plan import Plan
from windwright.engine.reuse import Reuse
from windwright.engine.run import Runner
from windwright.errors import BadValueError, Problem, suggestion
from windwright.physics.arrays import Floats
from windwright.records.clock import HOUR, Clock
from windwright.results.catalogue import Catalogue, Variable
from windwright.results.costs import Costing
from windwright.results.recorder import Recorder
from windwright.results.result import OnDemand, Result
from windwright.results.tallies import Tallies


class Progress(NamedTuple):
    """A run that is under way."""

    done: int
    steps: int
    series: Mapping[str, Floats]
    """The values so far. They will not change, so another thread may read them."""
    series_clock: Clock
    series_units: Mapping[str, str]


def simulate(
    design: Design,
    *,
    keep: Iterable[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: Callable[[], bool] | None = None,
    chunk_steps: int | None = None,
) -> Result:
    """Run a design.

    ``keep`` lists the series to keep, as paths that may hold ``*``. By default every component's
    variables are kept; ``["*"]`` adds who served whom and each wire's flow, and ``[]`` keeps none.
    Totals are complete either way. ``progress`` is called after each chunk of steps. ``cancel``
    is asked before each, and stops the run with CancelledError by giving True.

    Raises DesignError, which lists every mistake in the design.
    """
    return _simulate(design, keep, progress, cancel, chunk_steps, None)


def simulate_next(
    design: Design, reuse: Reuse, cancel: Callable[[], bool] | None, keep: Iterable[str] = ()
) -> Result:
    """Run one of many like designs, taking over the series that it shares with the last."""
    return _simulate(design, keep, None, cancel, None, reuse)


def _simulate(
    design: Design,
    keep: Iterable[str] | None,
    progress: Callable[[Progress], None] | None,
    cancel: Callable[[], bool] | None,
    chunk_steps: int | None,
    reuse: Reuse | None,
) -> Result:
    assembly = assemble(design)
    clock, catalogue = assembly.clock, Catalogue(assembly)
    kept = _chosen(catalogue, keep)
    units = {path: variable.unit for path, variable in kept.items()}
    recorder = Recorder({path: variable.value for path, variable in kept.items()}, clock)
    tallied = {p: t.value for p, t in catalogue.totals.items() if isinstance(t.value, tuple)}
    costing = Costing(assembly)
    tallies = Tallies([*tallied.values(), *costing.tallies], clock)
    runner = Runner(Plan(assembly, [*tallies.wanted, *recorder.wanted]), chunk_steps, reuse)

    for chunk in runner.chunks(cancel):
        tallies.add(chunk)
        recorder.add(chunk)
        if progress:
            done = chunk.first + chunk.clock.count
            progress(Progress(done, clock.count, recorder.series(), recorder.clock, units))
    tallies.finish(runner)

    figures = {
        path: tallies.whole(total.value) if isinstance(total.value, tuple) else total.value
        for path, total in catalogue.totals.items()
    }
    warnings = (*assembly.warnings, *_coarsened(clock, recorder.clock))
    summary = _summary(assembly, figures)
    years = reuse or Reuse()
    settled = costing.settle(
        summary, tallies.whole, lambda later: simulate_next(later, years, cancel).summary
    )
    summary["costs"] = settled.costs
    warnings += settled.warnings
    totals = OnDemand(tallied, lambda path: tallies.monthly(tallied[path]))
    summary.update(balance_error=runner.balance_error, warnings=[str(each) for each in warnings])
    return Result(
        summary,
        clock,
        recorder.series(),
        recorder.clock,
        units,
        OnDemand([*tallied, *costing.units], lambda path: settled.monthly(path, totals)),
        {path: total.unit for path, total in catalogue.totals.items()} | costing.units,
        warnings,
    )


def _chosen(catalogue: Catalogue, keep: Iterable[str] | None) -> dict[str, Variable]:
    if keep is None:
        return catalogue.variables
    known, chosen = catalogue.variables | catalogue.details, {}
    for pattern in [keep] if isinstance(keep, str) else keep:
        if pattern in known:
            chosen[pattern] = known[pattern]
        elif "*" in pattern:
            chosen |= {path: each for path, each in known.items() if fnmatchcase(path, pattern)}
        else:
            raise BadValueError(f"there is no series '{pattern}'{suggestion(pattern, known)}")
    return chosen


def _coarsened(run: Clock, kept: Clock) -> list[Problem]:
    message = (
        f"series are kept as means over {kept.step / HOUR:.3g} h, to save memory; "
        "totals come from every step"
    )
    return [Problem(message, "run", severity="warning")] if kept.step != run.step else []


def _summary(assembly: Assembly, figures: Mapping[str, float | None]) -> dict[str, Any]:
    owners: dict[str, Any] = {name: {"kind": c.kind} for name, c in assembly.components.items()}
    for path, value in figures.items():
        *keys, last = path.split(".")
        table = owners
        for key in keys:
            table = table.setdefault(key, {})
        table[last] = value

    clock, system, carried = assembly.clock, owners.pop("system"), owners.pop("wires", {})
    return {
        "start": clock.start.isoformat(),
        "end": clock.end.isoformat(),
        "steps": clock.count,
        "step_seconds": clock.step,
        "years": clock.years,
        "system": system,
        "components": owners,
        "wires": [
            {"from": wire.source, "to": wire.target, "flow": carried.get(str(index), 0.0)}
            for index, wire in enumerate(assembly.design.wires)
        ],
    }
