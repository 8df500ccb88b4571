"""Warnings, the origin of the data, and every input: what it takes to check or repeat a run."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib.metadata import version

from windwright.design.record import Record
from windwright.design.schema import Schema
from windwright.engine.resolution import resolve
from windwright.records.series import Varying
from windwright.records.stored import StoredForm
from windwright.report.content import Block, Cell, Heading, Items, Paragraph, Signatures, Table
from windwright.report.sections.components import named
from windwright.report.sections.inputs import DEFAULT_MARK, inputs_of, written_text
from windwright.report.sections.summary import opening
from windwright.report.subject import Subject
from windwright.results.explain import advise
from windwright.results.unit_systems import METRIC
from windwright.results.wording import format_span

_WIRE_SETTINGS = {
    "give_priority": "Priority to give",
    "take_priority": "Priority to take",
    "weight": "Weight",
    "when": "Only when",
}


def blocks(subject: Subject) -> Iterator[Block]:
    design, owners = subject.design, resolve(subject.design).owners
    if warnings := subject.result.warnings:
        yield Items("Warnings", [subject.retold(f"{each}.") for each in warnings])
    else:
        yield Paragraph("The run gave no warnings.")
    find = partial(advise, design, subject.result, subject.say, subject.cancel)
    if advice := subject.once(("advice", subject.settings.units), find):
        yield Items("Points to look into", [f"{each}." for each in advice])
    yield Table("The run", ["", ""], _run(subject, owners["run"]), folded=True)
    yield Items("The method", _method(subject))
    if origins := list(_origins(subject, owners)):
        yield Items("Where the data come from", origins)
    said = opening(subject) if "summary" in subject.settings.sections else ""
    remarks = [design.description.strip().removeprefix(said), *(note.text for note in design.notes)]
    if paragraphs := [Paragraph(each.strip()) for each in remarks if each.strip()]:
        yield Heading("Remarks in the design")
        yield from paragraphs
    yield Heading("Inputs")
    legend = f"A name marked {DEFAULT_MARK} has its default value."
    if subject.settings.units != METRIC:
        legend += " Formulas, curves and series are given as written, and so in metric units."
    yield Paragraph(legend, "aside")
    yield from inputs_of(subject, "site", owners["site"], "Site")
    yield from inputs_of(subject, "economics", owners["economics"], "Economics")
    for name, part in subject.assembly.components.items():
        yield from inputs_of(subject, name, part, named(name, part))
    if design.wires:
        yield _wires(subject)
    author = subject.settings.author.strip()
    yield Signatures([f"Prepared by {author}".strip(), "Checked by", "Date"])


def _run(subject: Subject, run: Schema) -> list[list[Cell]]:
    clock = subject.result.clock
    return [
        ["From", clock.start],
        ["To", clock.end],
        ["Step", format_span(clock.step)],
        ["Steps", subject.amount(clock.count)],
        ["Random seed", vars(run).get("seed", 0)],
        ["Windwright version", version("windwright")],
    ]


def _method(subject: Subject) -> list[str]:
    return [
        f"Supply is matched to demand in steps of {format_span(subject.result.clock.step)}, with "
        "no knowledge of the future. What happens within a step, such as a gust or a motor's "
        "starting surge, is not seen.",
        "Times are the site's standard time. A value covers the step that starts at its time.",
        "What the design does not state adds no cost, no standing loss and no limit.",
    ]


def _origins(subject: Subject, owners: Mapping[str, Schema]) -> Iterator[str]:
    if record := subject.assembly.climate.record:
        yield f"Weather: {_about(record)}"
    for owner in ("site", *subject.assembly.components):
        for name, value in vars(owners[owner]).items():
            if isinstance(value, Varying) and isinstance(form := value.source, StoredForm):
                yield f"{owner}.{name}: {_about(form.record_in(subject.design, value.unit))}"
            elif isinstance(value, Varying) and isinstance(form := value.source, Schema):
                label = getattr(form, "label", "").lower()
                yield f"{owner}.{name}: not read from a file, but made from its inputs ({label})."


def _about(record: Record) -> str:
    origin = ", ".join(str(record.facts[n]) for n in ("place", "origin") if record.facts.get(n))
    start = record.start
    when = f"from {start.day} {start:%B %Y}" if start else "of a typical or undated year"
    extent = f"{len(record):,} steps of {format_span(record.step)} {when}."
    notes = (f"{note[:1].upper()}{note[1:].removesuffix('.')}." for note in record.notes)
    return " ".join([f"{origin or 'data held in the design'}; {extent}", *notes])


def _wires(subject: Subject) -> Table:
    wires = subject.design.wires
    if not any(wire.values for wire in wires):
        return Table("Wires", ["From", "To"], [[w.source, w.target] for w in wires], folded=True)
    rows: list[list[Cell]] = [
        [w.source, w.target, *(written_text(w.values.get(name, "")) for name in _WIRE_SETTINGS)]
        for w in wires
    ]
    return Table("Wires", ["From", "To", *_WIRE_SETTINGS.values()], rows).without_empty_columns()
