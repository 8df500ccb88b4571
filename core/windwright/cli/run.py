"""``windwright run``."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from windwright.cli import options
from windwright.cli.saving import check_output, save_project
from windwright.cli.text import table
from windwright.design.kinds import find_kind
from windwright.errors import BadValueError, Problem, WindwrightError
from windwright.records.clock import HOUR
from windwright.results.comparison import Comparison, compare
from windwright.results.costs import COST_TYPES
from windwright.results.result import Result
from windwright.results.simulate import Progress, simulate
from windwright.results.wording import format_figure, headlines


@click.command()
@click.argument("file")
@options.set_option
@options.json_option
@options.save_option
@click.option(
    "--baseline",
    metavar="FILE",
    help="Compare with this design: payback, rate of return and net present value. "
    "Of the --set options, those for economics apply to it too.",
)
def run(
    file: str, settings: tuple[str, ...], as_json: bool, output: Path | None, baseline: str | None
) -> None:
    """Simulate a design and print its totals and costs."""
    design = options.open_design(file, settings)
    check_output(output, file, design, baseline)
    options.announce_compiling()
    base = None if baseline is None else _run_baseline(baseline, settings)
    result = simulate(design, keep=None if output else (), progress=_show_progress)
    options.show_warnings(result.warnings)
    if output:
        save_project(output, file, design, result)
    comparison = None if base is None else compare(result, base)
    if as_json:
        extra = {"comparison": comparison.summary} if comparison else {}
        options.show_json(result.summary | extra)
    else:
        against = _comparison_sections(str(baseline), comparison) if comparison else ()
        click.echo("\n\n".join([*_sections(design.title or file, result), *against]))


def _show_progress(run: Progress) -> None:
    options.show_progress(run.done, run.steps)


def _run_baseline(file: str, settings: tuple[str, ...]) -> Result:
    shared = [each for each in settings if each.lstrip().startswith("economics.")]
    try:
        result = simulate(options.open_design(file, shared), keep=(), progress=_show_progress)
    except WindwrightError as error:
        raise BadValueError(f"--baseline {file}: {error}") from None
    options.show_warnings(
        Problem(f"in the baseline, {each}", severity="warning") for each in result.warnings
    )
    return result


def _comparison_sections(baseline: str, comparison: Comparison) -> Iterator[str]:
    yield "\n".join([f"Against {baseline}", table(comparison.in_words()), *comparison.notes])
    rows = [["", "Design", "Baseline", "Difference"]]
    for row in comparison.table:
        values = (row.design, row.baseline, row.difference)
        rows.append([row.label, *(_signed(v, row.unit, comparison.currency) for v in values)])
    yield table(rows)


def _signed(value: float | None, unit: str, currency: str) -> str:
    sign = "-" if value and value < 0 else ""
    return sign + format_figure(value and abs(value), unit, currency)


def _sections(title: str, result: Result) -> Iterator[str]:
    clock, currency = result.clock, result.costs["currency"]
    step = f"{clock.step / HOUR:g} h" if clock.step >= HOUR else f"{clock.step / 60:.3g} min"
    yield f"{title}\n{clock.count:,} steps of {step} from {clock.label(0)}"
    yield table([(h.label, format_figure(h.value, h.unit, currency)) for h in headlines(result)])
    for name, totals in result.components.items():
        rows = [
            (
                f"  {_label(path.removeprefix(name + '.'))}",
                format_figure(result[path], unit, currency),
            )
            for path, unit in result.total_units.items()
            if path.startswith(f"{name}.") and result[path] is not None
        ]
        yield f"{name} ({find_kind(totals['kind']).label})\n{table(rows)}".rstrip()
    if costs := _cost_rows(result):
        yield f"Present value of costs, from {result.costs['basis']}\n{table(costs)}"
    if split := result.costs.get("split"):
        shares = [(f"  {name}", format_figure(v, "%")) for name, v in split["water_share"].items()]
        yield f"The water's share of the costs: {split['method']}\n{table(shares)}"
    if later := result.costs.get("later_years"):
        yield f"Later years: {later['method']}\n{table(_later_rows(later))}"


def _later_rows(later: Mapping[str, Any]) -> list[list[str]]:
    columns = [("Served", later["served"], "kWh"), ("Unmet", later["unmet"], "kWh")]
    if water := later.get("water"):
        columns += [("Water served", water["served"], "m³"), ("Water unmet", water["unmet"], "m³")]
    if any(later["fuel"]):
        columns.append(("Fuel", later["fuel"], "L"))
    rows = [
        [str(year), *(format_figure(values[year - 1], unit) for _, values, unit in columns)]
        for year in later["simulated"]
    ]
    return [["Year", *(label for label, *_ in columns)], *rows]


def _label(path: str) -> str:
    words, _, detail = path.partition(".")
    return f"{words.replace('_', ' ')}{' by' if words == 'reliability' else ''} {detail}".rstrip()


def _cost_rows(result: Result) -> list[list[str]]:
    costs = result.costs
    types = [name for name in COST_TYPES if any(c[name] for c in costs["by_component"].values())]
    parts = [
        (name, part) for name, part in costs["by_component"].items() if any(part[t] for t in types)
    ]
    parts.append(("Total", {**costs["by_type"], "net_present": costs["net_present"]}))
    rows = [
        [name, *(format_figure(part[t], "$", costs["currency"]) for t in (*types, "net_present"))]
        for name, part in parts
    ]
    return [["", *(COST_TYPES[name] for name in types), "Total"], *rows] if types else []
