"""Life-cycle costs, the cash flow, and the case against a baseline."""

from collections.abc import Iterator
from itertools import accumulate, cycle

import numpy as np

from windwright.errors import WindwrightError
from windwright.report.content import Block, Cell, Figure, Heading, Paragraph, Table
from windwright.report.drawing import charts
from windwright.report.drawing.charts import Layer
from windwright.report.drawing.colours import SERIES_COLOURS
from windwright.report.subject import Baseline, Subject
from windwright.results.comparison import compare
from windwright.results.costs import COST_TYPES

_COLOURS = dict(zip(COST_TYPES, cycle(SERIES_COLOURS)))
_WITHOUT = {
    "purchases": "Energy not bought",
    "surplus_credit": "Energy, before surplus credit",
    "storage": "Energy used directly",
}
_MEANINGS = {
    _WITHOUT["purchases"]: "the costs less the grid's bills, over what did not come from the grid.",
    _WITHOUT["surplus_credit"]: "the cost of energy if the surplus earned nothing.",
    _WITHOUT["storage"]: "the costs less the stores', over what did not pass through a store. "
    "It is not what energy would cost in a design with no store.",
}


def blocks(subject: Subject) -> Iterator[Block]:
    if not subject.has_costs:
        return
    costs = subject.result.costs
    yield Paragraph(
        f"Costs are summed over {costs['lifetime']} years at a real discount rate of "
        f"{subject.say(costs['discount_rate'], '%')}, from {costs['basis']}. Money is in today's "
        f"prices. {_financing(subject)}, and running costs are paid at each year's end. "
        "A negative figure is income or a credit."
    )
    brief = list(_in_brief(subject))
    notes = [
        f"{label}: {_MEANINGS[label]}" for label in _MEANINGS if label in (r[0] for r in brief)
    ]
    yield Table("Costs in brief", ["", ""], brief, notes, folded=True)
    yield _by_component(subject)
    if split := costs.get("split"):
        rows: list[list[Cell]] = [
            [name, subject.amount(share, "%")]
            for name, share in split["water_share"].items()
            if costs["by_component"][name]["annualized"]
        ]
        note = f"How costs are split between energy and water: {split['method']}."
        yield Table("The water's share of each part's cost", ["", ""], rows, [note], folded=True)
    if subject.baseline:
        yield from _against(subject, subject.baseline)
    yield from _cash_flow(subject)
    if "later_years" in costs:
        yield _later_years(subject)


def _financing(subject: Subject) -> str:
    terms = subject.assembly.economics
    if terms.fixed_charge_rate is not None:
        return f"Capital is charged at {subject.say(terms.fixed_charge_rate, '%')} of it a year"
    if terms.loan_rate is not None:
        years, rate = terms.loan_years or terms.lifetime, subject.say(terms.loan_rate, "%")
        return f"Capital is borrowed at {rate} over {years:g} years"
    return "Capital is paid at the start"


def _in_brief(subject: Subject) -> Iterator[list[Cell]]:
    costs, amount = subject.result.costs, subject.amount
    yield ["Capital", amount(costs["capital"], "$")]
    yield ["Net present cost", amount(costs["net_present"], "$")]
    yield ["Annualized cost", amount(costs["annualized"], "$/year")]
    if "monthly_payment" in costs:
        yield ["Loan payment", amount(costs["monthly_payment"], "$/month")]
    for each in subject.services:
        if "split" in costs:
            yield [f"Borne by the {each.word}", amount(costs["split"][each.word], "$/year")]
        yield [f"Cost of {each.word}", amount(costs[each.price], f"$/{each.unit}")]
    usual = subject.say(costs["per_kwh"], "$/kWh")
    for key, label in _WITHOUT.items():
        value = costs["per_kwh_without"][key]
        if value is not None and subject.say(value, "$/kWh") != usual:
            yield [label, amount(value, "$/kWh")]


def _by_component(subject: Subject) -> Table:
    costs = subject.result.costs
    parts = [(n, p) for n, p in costs["by_component"].items() if any(p[t] for t in COST_TYPES)]
    parts.append(("Total", {**costs["by_type"], "net_present": costs["net_present"]}))
    rows: list[list[Cell]] = [
        [name, *(subject.amount(part[key] or None, "$") for key in (*COST_TYPES, "net_present"))]
        for name, part in parts
    ]
    heads = ["Part", *COST_TYPES.values(), "Total"]
    return Table("Present value of costs", heads, rows, has_total=True).without_empty_columns()


def _cash_flow(subject: Subject) -> Iterator[Block]:
    flows = subject.result.costs["cash_flow"]
    types = [name for name in COST_TYPES if any(flows[name])]
    layers = [Layer(COST_TYPES[name], _COLOURS[name], np.array(flows[name])) for name in types]
    titles = ("Year", subject.titled("Paid", "$"))
    yield Figure(
        "What is paid in each year", charts.bars([*map(str, flows["year"])], layers, titles)
    )
    columns = [flows[name] for name in (*types, "total", "discounted")]
    columns.append(list(accumulate(flows["discounted"])))
    rows: list[list[Cell]] = [
        [year, *(subject.amount(each, "$") for each in paid)]
        for year, *paid in zip(flows["year"], *columns, strict=True)
    ]
    heads = ["Year", *(COST_TYPES[name] for name in types), "Total", "Present value", "Sum so far"]
    yield Table("Cash flow", heads, rows, sheet="Cash flow")


def _later_years(subject: Subject) -> Table:
    later = subject.result.costs["later_years"]
    columns = []
    for each in subject.services:
        totals = later.get(each.word, later)
        columns += [(f"{each.word} {n}", totals[n], each.unit) for n in ("served", "unmet")]
    if any(later["fuel"]):
        columns.append(("fuel", later["fuel"], "L"))
    rows: list[list[Cell]] = [
        [year, *(subject.amount(values[year - 1], unit) for _, values, unit in columns)]
        for year in later["simulated"]
    ]
    heads = ["Year", *(label.capitalize() for label, *_ in columns)]
    note = f"Loads grow or parts age, so costs rest on {later['method']}."
    return Table("Later years", heads, rows, [note])


def _against(subject: Subject, baseline: Baseline) -> Iterator[Block]:
    yield Heading(f"Against {baseline.label}")
    try:
        comparison = compare(subject.result, baseline.result)
    except WindwrightError as error:
        yield Paragraph(f"The two cannot be compared: {error}.")
        return
    verdict = [list(line) for line in comparison.in_words()]
    yield Table("Is it worth it?", ["", ""], verdict, comparison.notes, folded=True)
    rows: list[list[Cell]] = [
        [
            subject.named(row.label),
            *(subject.amount(v, row.unit) for v in (row.design, row.baseline, row.difference)),
        ]
        for row in comparison.table
    ]
    yield Table("Side by side", ["", "This design", "Baseline", "Difference"], rows)
