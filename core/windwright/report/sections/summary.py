"""The first page, for a reader who will read no other: what is built, its cost, its reliability."""

from collections.abc import Iterator

from windwright.components.base import Equipment
from windwright.records.clock import HOUR
from windwright.report.content import Amount, Block, Cell, Figure, Heading, Paragraph, Table, Tiles
from windwright.report.drawing.diagram import draw_diagram
from windwright.report.sections.components import size_of
from windwright.report.sections.reliability import later_years, longest_shortage
from windwright.report.subject import Service, Subject
from windwright.results.costs.decline import declines
from windwright.results.explain.phrases import listed
from windwright.results.wording import format_span

DIAGRAM = "Diagram"
DIAGRAM_HEIGHT, MOST_LISTED, LONGEST_DESCRIPTION = 290, 8, 450


def blocks(subject: Subject) -> Iterator[Block]:
    if words := opening(subject):
        yield Paragraph(words)
    if figures := list(_key_figures(subject)):
        yield Tiles(figures)
    yield Paragraph(" ".join(_verdict(subject)), "lead")
    if later := " ".join(later_years(subject)):
        yield Paragraph(later, "lead")
    yield Paragraph(" ".join(_money(subject)), "lead")
    if subject.assembly.components:
        yield Figure(DIAGRAM, draw_diagram(subject.design, subject.say, DIAGRAM_HEIGHT))
    yield from _what_is_built(subject)
    yield Paragraph(_caution(subject), "aside")
    if notes := subject.settings.notes.strip():
        yield Heading("Notes")
        yield from (Paragraph(each) for each in notes.split("\n\n") if each.strip())


def opening(subject: Subject) -> str:
    """The first paragraph of the design's description, if the page has room for it."""
    first = subject.design.description.strip().partition("\n\n")[0]
    return first if len(first) <= LONGEST_DESCRIPTION else ""


def _key_figures(subject: Subject) -> Iterator[tuple[str, Amount]]:
    costs, services = subject.result.costs, subject.services
    if subject.has_costs:
        yield "Cost to build", subject.amount(costs["capital"], "$")
        yield "Cost a year, all in", subject.amount(costs["annualized"], "$")
        for each in services:
            yield f"Cost of {each.word}", subject.amount(costs[each.price], f"$/{each.unit}")
    for each in services:
        label = f"{each.word.capitalize()} demand met"
        yield label, subject.amount_of(f"{each.path}.reliability.quantity")
    for decline in declines(costs):
        label = f"{decline.service.capitalize()} met in year {decline.year}"
        yield label, subject.amount(decline.met, "%")
    if len(services) == 1:
        yield "From renewables", subject.amount_of(f"{services[0].path}.renewable_share")


def _verdict(subject: Subject) -> Iterator[str]:
    for service in subject.services:
        yield from _supply(subject, service)
    if not subject.services:
        produced = subject.total("system.produced")
        yield "Nothing in this design asks for energy or water."
        if produced:
            yield f"Its sources can give {subject.say(produced, 'kWh')} in the {subject.period}."
    if fuel := subject.total("system.fuel"):
        yield f"It burns {subject.say(fuel, 'L')} of fuel in that time."
    bought, sold = (
        sum(subject.total(f"{name}.{total}") or 0 for name in subject.result.components)
        for total in ("bought", "sold")
    )
    if bought or sold:
        sales = f", and sells {subject.say(sold, 'kWh')} to it" if sold else ""
        yield f"It buys {subject.say(bought, 'kWh') if bought else 'nothing'} from the grid{sales}."


def _supply(subject: Subject, service: Service) -> Iterator[str]:
    totals, clock = subject.result[service.path], subject.result.clock
    names = [n for n in subject.loads if subject.result.total_units[f"{n}.unmet"] == service.unit]
    wanted = f"the {subject.say(totals['demand'], service.unit)} of {service.word}"
    wanted += " that is needed" + (f" ({listed(names)})" if names else "")
    changes = "later_years" in subject.result.costs
    when = (
        f"the {'first' if changes and subject.period == 'year' else 'simulated'} {subject.period}"
    )
    lead = f"In {when} the system supplies"
    lead = lead if service is subject.services[0] else "It supplies"
    if totals["reliability"]["time"] >= 1:
        always = "with no shortage" if changes else "and never falls short"
        yield f"{lead} all of {wanted}, {always}."
        return
    yield f"{lead} {subject.say(totals['reliability']['quantity'], '%')} of {wanted}."
    short = format_span((1 - totals["reliability"]["time"]) * clock.count * clock.step)
    longest = longest_shortage(subject, service)
    at_once = f", and for at most {format_span(longest * HOUR)} at a stretch" if longest else ""
    yield f"It falls short for {short} in all{at_once}."


def _money(subject: Subject) -> Iterator[str]:
    costs, say = subject.result.costs, subject.say
    if not subject.has_costs:
        yield "The design states no costs."
        return
    running = sum(costs["cash_flow"][name][1] for name in ("upkeep", "fuel", "bills"))
    first_year = f"{say(running, '$') if running else 'nothing'} to run"
    if running < 0:
        first_year = f"earns {say(-running, '$')} more than it costs to run"
    yield f"It costs {say(costs['capital'], '$')} to build, and {first_year} in its first year."
    whole, yearly = (say(abs(costs[key]), "$") for key in ("net_present", "annualized"))
    yield (
        f"Over {costs['lifetime']} years, with everything counted, "
        f"it {'costs' if costs['net_present'] >= 0 else 'gains'} {whole} in today's money, "
        f"which is like {yearly} a year."
    )


def _what_is_built(subject: Subject) -> Iterator[Table]:
    parts = subject.result.costs["by_component"]
    bought = {
        name: part
        for name, part in subject.assembly.components.items()
        if isinstance(part, Equipment) and (parts[name]["purchase"] or (part.size() or [0])[0])
    }
    names = sorted(bought, key=lambda name: -parts[name]["purchase"])
    named = names if len(names) <= MOST_LISTED else names[: MOST_LISTED - 1]
    lines: list[tuple[str, str, Cell, float]] = [
        (n, _what(subject, bought[n]), size_of(subject, n), parts[n]["purchase"]) for n in named
    ]
    if others := names[len(named) :]:
        price = sum(parts[name]["purchase"] for name in others)
        lines.append((f"{len(others)} other parts", "", "", price))
    if has_total := len(lines) > 1 and any(line[3] for line in lines):
        lines.append(("Total", "", "", sum(line[3] for line in lines)))
    if rows := [[*line[:3], subject.amount(line[3] or None, "$")] for line in lines]:
        heads = ["Part", "What it is", "Size", "Price"]
        yield Table("What is built", heads, rows, has_total=has_total).without_empty_columns()


def _what(subject: Subject, part: Equipment) -> str:
    count, size = getattr(part, "count", 1), part.size()
    if count < 2 or size is None:
        return part.label
    each, unit = size  # Ratings add up, and rotors' diameters do not.
    return f"{part.label}, {count:,} × {subject.say(each / count if unit == 'kW' else each, unit)}"


def _caution(subject: Subject) -> str:
    record = subject.assembly.climate.record
    place = record.facts.get("place") if record else None
    basis = f"the weather of {place}" if place else "the inputs that were given"
    text = f"These figures are estimates from a simulation with {basis}; real years will differ."
    if subject.has_costs and subject.period != "year":
        text += f" Costs come from {subject.result.costs['basis']}."
    if count := len(subject.result.warnings):
        text += f" The run gave {count} warning{'s' * (count > 1)}"
        listed_later = "assumptions" in subject.settings.sections
        text += ", listed under Assumptions and warnings." if listed_later else "."
    return text
