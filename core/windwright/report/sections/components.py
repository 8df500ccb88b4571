"""What the design is made of, the order in which it is used, and what each part did."""

from collections.abc import Iterable, Iterator

from windwright.components.base import Component
from windwright.components.outputs import Output
from windwright.report.content import Amount, Block, Cell, Items, Table
from windwright.report.subject import Subject
from windwright.results.explain import dispatch_order
from windwright.results.explain.phrases import listed
from windwright.results.wording import NOT_NEEDED, NOT_NEEDED_MEANS

MOST_RULES = 40
_HEAD = "The lift, the well's drawdown and the pipes' friction together."
_MEANINGS = {
    "Shed": "What a rotor lets pass in wind above its rated speed, to keep to its rating.",
    NOT_NEEDED: NOT_NEEDED_MEANS,
    "Total head": _HEAD,
    "Total head, most": _HEAD,
}


def blocks(subject: Subject) -> Iterator[Block]:
    components = subject.assembly.components
    if not components:
        return
    yield _overview(subject)
    if rules := dispatch_order(subject.design):
        if len(rules) > MOST_RULES:
            rules[MOST_RULES - 1 :] = [f"And {len(rules) - MOST_RULES + 1:,} more turns."]
        yield Items("The order of supply in each step", rules, numbered=True)
    shown, stores = subject.settings.sections, subject.assembly.traffic.stores
    elsewhere = {
        *(subject.loads if "reliability" in shown else ()),
        *(stores if "storage" in shown else ()),
    }
    rest = [n for n, part in components.items() if n not in elsewhere and not part.passes_through]
    yield from totals_of(subject, rest)


def size_of(subject: Subject, name: str) -> Amount:
    size = subject.assembly.components[name].size()
    return subject.amount(*size) if size else Amount(None)


def totals_of(
    subject: Subject, names: Iterable[str], leaving_out: tuple[str, ...] = ()
) -> Iterator[Table]:
    """Components whose totals begin alike share a table."""
    groups: dict[tuple[str, ...], dict[str, dict[str, Amount]]] = {}
    for name in names:
        totals = {
            _label(subject, name, output): subject.amount_of(f"{name}.{output.name}")
            for output in subject.assembly.components[name].outputs
            if subject.total(f"{name}.{output.name}") is not None and output.name not in leaving_out
        }
        if totals := totals | _heads(subject, name):
            groups.setdefault(tuple(totals)[:3], {})[name] = totals
    for group in groups.values():
        yield _totals_table(subject, group)


def _label(subject: Subject, name: str, output: Output) -> str:
    of_water = output.name == "spilled" and subject.result.total_units[f"{name}.spilled"] == "m³"
    return NOT_NEEDED if of_water else output.label


def _heads(subject: Subject, name: str) -> dict[str, Amount]:
    """What a pump or a water turbine works against."""
    if (heads := subject.result.series.get(f"{name}.total_head")) is None:
        return {}
    least, most = (subject.amount(float(each), "m") for each in (heads.min(), heads.max()))
    if least == most:
        return {"Total head": most}
    return {"Total head, least": least, "Total head, most": most}


def _totals_table(subject: Subject, group: dict[str, dict[str, Amount]]) -> Table:
    over, (first, *others) = f"over the {subject.period}", group
    labels = list(dict.fromkeys(label for totals in group.values() for label in totals))
    notes = [f"{label}: {_MEANINGS[label]}" for label in labels if label in _MEANINGS]
    if not others:
        title = f"{named(first, subject.assembly.components[first])} {over}"
        return Table(title, ["", ""], list(group[first].items()), notes, folded=True)
    rows: list[list[Cell]] = [
        [name, *(totals.get(label, Amount(None)) for label in labels)]
        for name, totals in group.items()
    ]
    whose = listed(group) if len(group) <= 3 else f"{first} and {len(others)} like it"
    return Table(f"{whose} {over}", ["Name", *labels], rows, notes)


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
