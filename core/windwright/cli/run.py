"""``windwright run``."""

from collections.abc import Iterator
from pathlib import Path

import click

from windwright.cli import options
from windwright.cli.text import table
from windwright.design.kinds import find_kind
from windwright.files.opening import save
from windwright.records.clock import HOUR
from windwright.results.costs import COST_TYPES
from windwright.results.result import Result
from windwright.results.simulate import simulate
from windwright.results.wording import format_figure, headlines


@click.command()
@click.argument("file")
@options.set_option
@options.json_option
@options.save_option
def run(file: str, settings: tuple[str, ...], as_json: bool, output: Path | None) -> None:
    """Simulate a design and print its totals and costs."""
    design = options.open_design(file, settings)
    options.announce_compiling()
    result = simulate(
        design,
        keep=None if output else (),
        progress=lambda run: options.show_progress(run.done, run.steps),
    )
    options.show_warnings(result.warnings)
    if output:
        save(output, design, result)
    if as_json:
        options.show_json(result.summary)
    else:
        click.echo("\n\n".join(_sections(design.title or file, result)))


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
