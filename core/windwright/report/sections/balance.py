"""Where the energy and the water came from, and where they went."""

from collections import defaultdict
from collections.abc import Iterator

from windwright.report.content import Block, Cell, Figure, Paragraph, Table
from windwright.report.drawing.charts import Layer, in_time
from windwright.report.drawing.colours import ACCENT, ALARM, INK
from windwright.report.drawing.sankey import draw_sankey
from windwright.report.subject import SERVICES, Subject
from windwright.results.explain import Role, Sankey, Stop, sankeys
from windwright.results.wording import NOT_NEEDED, NOT_NEEDED_MEANS

_WORDS = {service.unit: service.word for service in SERVICES}


def title(subject: Subject) -> str:
    carriers = set(subject.assembly.traffic.circuit.carriers.values())
    words = ["energy"] * bool(carriers - {"water"}) + ["water"] * ("water" in carriers)
    return f"{' and '.join(words)} balance".capitalize()


def blocks(subject: Subject) -> Iterator[Block]:
    flows = subject.once("flows", lambda: sankeys(subject.design, subject.cancel))
    found = [each for each in flows if each.bands]
    for sankey in found:
        word = _WORDS[sankey.unit]
        drawing = draw_sankey(sankey, subject.colours, subject.say)
        yield Figure(f"Flows of {word} over the {subject.period}", drawing)
        yield _books(subject, sankey, f"{word.capitalize()} balance")
    if len(subject.result.months) < 2:  # There are no monthly results to show this.
        yield from _courses(subject)
    if found:
        units = {each.unit for each in found}
        yield Paragraph(
            "Spilled is what a source could have given but nothing took. " * ("kWh" in units)
            + f"{NOT_NEEDED}: {NOT_NEEDED_MEANS} " * ("m³" in units)
            + "Losses are those of "
            "converters, lines and stores. Every step is checked to balance; the largest "
            f"relative error was {subject.result.balance_error:.0e}.".replace("0e+00", "0"),
            "aside",
        )


def _courses(subject: Subject) -> Iterator[Figure]:
    result = subject.result
    for service in subject.services:
        paths = [f"{service.path}.{name}" for name in ("served", "unmet", "produced")]
        if all(path in result.series for path in paths):
            unit = result.series_units[paths[0]]
            served, unmet, produced = (subject.shown(result.series[path], unit) for path in paths)
            areas = [Layer("Served", ACCENT, served), Layer("Unmet", ALARM, unmet)]
            lines = [Layer("Sources can give", INK, produced)] * bool(produced.any())
            drawing = in_time(result.series_clock, subject.titled("Rate", unit), areas, lines)
            yield Figure(f"Supply of {service.word}, step by step", drawing)


def _books(subject: Subject, sankey: Sankey, title: str) -> Table:
    """What each stop gave or took on balance. A store's losses are booked already, so it is 0."""
    given: dict[Stop, float] = defaultdict(float)
    for source, target, amount in sankey.bands:
        if source.role is not Role.SHORTAGE:
            given[source] += amount
            given[target] -= amount
    total = sum(amount for amount in given.values() if amount > 0)
    stops = [stop for stop, amount in given.items() if abs(amount) > 1e-9 * total]
    stops.sort(key=lambda stop: (given[stop] < 0, -abs(given[stop])))

    def row(name: str, gave: float | None, took: float | None) -> list[Cell]:
        share = subject.amount((gave or took or 0) / (total or 1), "%")
        return [name, subject.amount(gave, sankey.unit), subject.amount(took, sankey.unit), share]

    rows = [row(s.name, *((given[s], None) if given[s] > 0 else (None, -given[s]))) for s in stops]
    taken = -sum(amount for amount in given.values() if amount < 0)
    rows.append(row("Total", total, taken))
    return Table(title, ["", "Came from", "Went to", "Share"], rows, has_total=True)
