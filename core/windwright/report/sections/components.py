"""What the design is made of, the order in which it is used, and what each part did."""

from collections.abc import Iterator

from windwright.components.base import Component
from windwright.report.content import Amount, Block, Cell, Items, Table
from windwright.report.subject import Subject
from windwright.results.explain import dispatch_order

MOST_RULES = 40


def blocks(subject: Subject) -> Iterator[Block]:
    components = subject.assembly.components
    if not components:
        return
    yield _overview(subject)
    if rules := dispatch_order(subject.design):
        if len(rules) > MOST_RULES:
            rules[MOST_RULES - 1 :] = [f"And {len(rules) - MOST_RULES + 1:,} more turns."]
        yield Items("The order of supply in each step", rules, numbered=True)
    for name, part in components.items():
        # Loads and stores have sections of their own.
        elsewhere = (name in subject.loads and "reliability" in subject.settings.sections) or (
            name in subject.assembly.traffic.stores and "storage" in subject.settings.sections
        )
        if not (elsewhere or part.passes_through):
            yield from totals_of(subject, name)


def size_of(subject: Subject, name: str) -> Amount:
    size = subject.assembly.components[name].size()
    return subject.amount(*size) if size else Amount(None)


def totals_of(subject: Subject, name: str, leaving_out: tuple[str, ...] = ()) -> Iterator[Table]:
    """A table of a component's totals, if it has any."""
    part = subject.assembly.components[name]
    rows: list[list[Cell]] = [
        [output.label, subject.amount_of(f"{name}.{output.name}")]
        for output in part.outputs
        if subject.total(f"{name}.{output.name}") is not None and output.name not in leaving_out
    ]
    if rows:
        yield Table(f"{named(name, part)}: over the {subject.period}", ["", ""], rows, folded=True)


def named(name: str, part: Component) -> str:
    return f"{name} ({part.label})"


def _overview(subject: Subject) -> Table:
    costs, components = subject.result.costs["by_component"], subject.assembly.components
    heads = ["Name", "Kind", "Size", "Price", "Upkeep a year", "Life"]
    rows: list[list[Cell]] = [
        [
            name,
            part.label,
            size_of(subject, name),
            subject.amount(costs[name]["purchase"] or None, "$"),
            subject.amount(costs[name]["yearly"].get("upkeep") or None, "$"),
            subject.amount(costs[name]["life"], "year"),
        ]
        for name, part in components.items()
    ]
    off = [name for name in subject.design.components if name not in components]
    notes = [f"Turned off, and left out of the run: {', '.join(off)}."] if off else []
    return Table("The parts", heads, rows, notes).without_empty_columns()
