"""Where a cost comes from: its sum in words, and the inputs that it rests on."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from windwright import Design, Problem
from windwright.design.formula import is_formula
from windwright.results.costs import COST_TYPES
from windwright.results.wording import format_figure, format_share
from windwright.studies.changes import schema_of, setting_at
from windwright_studio import display_units
from windwright_studio.inspector.entry import to_text
from windwright_studio.simulation import Outcome
from windwright_studio.widgets import column, label, link, row, tip
from windwright_studio.workspace import Workspace

_LIFE = ("lifetime", "lifetime_hours", "lifetime_cycles")
_OWN = {
    "capital": ("capital_cost",),
    "replacement": ("replacement_cost", "capital_cost", *_LIFE),
    "upkeep": ("om_cost", "om_cost_per_hour", "om_cost_per_kwh"),
    "fuel": ("fuel_price", "price"),
    "bills": ("buy_price", "sell_price", "demand_charge", "fixed_fee", "net_metering", "price"),
    "shortage": ("shortage_price",),
    "surplus": ("surplus_value",),
    "salvage": ("replacement_cost", "capital_cost", *_LIFE),
}
_TERMS = {
    "capital": ("fixed_charge_rate", "loan_rate", "loan_years"),
    "upkeep": ("upkeep_escalation",),
    "fuel": ("fuel_escalation",),
    "bills": ("grid_escalation",),
}
_AMOUNTS = {
    "fuel": ("fuel",),
    "bills": ("bought", "sold"),
    "shortage": ("unmet",),
    "surplus": ("spilled",),
}
"""The totals of a run that each type of cost is paid on."""
DISCOUNTING = ["economics.discount_rate", "economics.lifetime"]


class Source(NamedTuple):
    title: str
    words: str
    inputs: list[str]
    """Paths of the design's parameters."""


def source_of(outcome: Outcome, owner: str | None, cost_type: str | None) -> Source:
    """Of a present value: a component's or all, of one type or all."""
    costs, design = outcome.result.costs, outcome.design
    parts = {n: part for n, part in costs["by_component"].items() if owner in (None, n)}
    entries = [(n, t) for n in parts for t in COST_TYPES if cost_type in (None, t) and parts[n][t]]
    amount = sum(parts[name][each] for name, each in entries)
    what = COST_TYPES[cost_type] if cost_type else "Net present cost"
    title = f"{what} of {owner or 'the design'}: {_money(costs, amount)}"
    paths = [f"{name}.{key}" for name, each in entries for key in _OWN[each]]
    paths += [f"economics.{key}" for _, each in entries for key in _TERMS.get(each, ())]
    inputs = [path for path in dict.fromkeys(paths) if _is_written(design, path)]
    if not entries:
        return Source(title, "The design gives no such cost.", [])
    if owner and cost_type:
        words = _sum_of(outcome, owner, cost_type)
    else:
        terms = {n: part[cost_type or "net_present"] for n, part in parts.items()}
        terms = {COST_TYPES[t].lower(): parts[n][t] for n, t in entries} if owner else terms
        words = " + ".join(f"{n} {_money(costs, value)}" for n, value in terms.items() if value)
    at_once = cost_type == "capital" and not any(each.startswith("economics.") for each in inputs)
    return Source(title, words, inputs + ([] if at_once else DISCOUNTING))


def _is_written(design: Design, path: str) -> bool:
    owner, _, name = path.partition(".")
    return name in schema_of(design, owner).parameters and design.get(path) is not None


def _money(costs: Mapping[str, Any], amount: float) -> str:
    return format_figure(amount, "$", costs["currency"])


def _sum_of(outcome: Outcome, owner: str, cost_type: str) -> str:
    result = outcome.result
    costs, part = result.costs, result.costs["by_component"][owner]
    terms = f"{costs['lifetime']} years at {format_share(costs['discount_rate'])}"
    if yearly := part["yearly"].get(cost_type):
        amounts = (
            f" Over the run, {name} was {display_units.figure(result[path], unit)}."
            for name in _AMOUNTS.get(cost_type, ())
            if (unit := result.total_units.get(path := f"{owner}.{name}")) and result[path]
        )
        factor = f"{part[cost_type] / yearly:.4g}, the worth today of {terms}"
        return f"{_money(costs, yearly)} in the first year × {factor}.{''.join(amounts)}"
    if cost_type == "capital":
        spread = f", and paid for by the year, over {terms}" * (part["capital"] != part["purchase"])
        return f"Bought for {_money(costs, part['purchase'])}{spread}."
    if cost_type not in ("replacement", "salvage"):
        return f"It arises in later years, as loads grow and parts age, over {terms}."
    life = f"It lasts {part['life']:.3g} years" if part["life"] else "It does not wear out"
    if cost_type == "salvage":
        return f"{life}. The share of its life that is left is credited, after {terms}."
    times = {1: "once", 2: "twice"}.get(part["replacements"], f"{part['replacements']:,} times")
    return f"{life}, so it is replaced {times} in {terms}, each discounted from its own time."


def _input_text(design: Design, path: str, currency: str) -> str:
    setting, written = setting_at(design, path), design.get(path)
    value = None if isinstance(written, Mapping | list) else setting.number_in(design)
    if value is None:
        return f"{path}: {to_text(written)}"
    share = path.endswith(("_rate", "_escalation"))
    unit = "%" if share else "years" if setting.unit == "year" else setting.unit
    figure = display_units.figure(value, unit, currency)
    return f"{path}: {figure}" + f"  {written}" * is_formula(written)


class SourcePane(QFrame):
    """A click on an input goes to its field."""

    closed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.title, self.words = label(role="strong", wrap=True), label(wrap=True)
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.inputs = QListWidget()
        self.inputs.setAccessibleName("Inputs")
        self.inputs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.inputs.setStyleSheet("QListView::item { padding: 1px 2px }")
        self.inputs.itemClicked.connect(self._go)
        self.inputs.itemActivated.connect(self._go)
        self.closer = link("Back to the plot", "Close this explanation", self.closed.emit)
        heading = row(self.title, self.closer)
        heading.setStretch(0, 1)
        column(heading, self.words, self.inputs, on=self, margin=4, gap=3)
        self.setMinimumSize(1, 1)

    def show_source(self, source: Source, outcome: Outcome) -> None:
        self.title.setText(source.title)
        self.words.setText(source.words)
        self.inputs.clear()
        for path in source.inputs:
            text = _input_text(outcome.design, path, outcome.result.costs["currency"])
            item = QListWidgetItem(text, self.inputs)
            item.setData(Qt.ItemDataRole.UserRole, path)
            item.setToolTip(tip("Go to this input"))
            item.setForeground(self.palette().link())

    def _go(self, item: QListWidgetItem) -> None:
        owner, _, name = item.data(Qt.ItemDataRole.UserRole).partition(".")
        self._workspace.point_at(Problem("", owner, name))
