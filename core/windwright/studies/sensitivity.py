"""Sensitivity: each input low and high in turn, with the others as they are."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from windwright.components.base import Equipment
from windwright.design.model import Design
from windwright.design.schema import Flag, Number, Range, Scope, describe
from windwright.errors import BadValueError
from windwright.studies.base import Study
from windwright.studies.bench import Bench, figure_of
from windwright.studies.changes import Changes, Setting, schema_of, setting_at
from windwright.studies.parameters import ByPath, design_of, is_list, listed
from windwright.studies.result import Row, StudyResult
from windwright.studies.scaling import scaled
from windwright.studies.views import Bar, Chart, Column, Tornado
from windwright.studies.weather import has_wind, load_scales, loads_of

_PRICES = {"Fuel price": ("fuel_price", "price"), "Grid price": ("buy_price",)}
_SIDES = ("low", "high")


class Input(NamedTuple):
    label: str
    changes: tuple[Changes, Changes]
    texts: tuple[str, str]


def _relative(design: Design, label: str, paths: list[str], share: float) -> Input:
    low, high = (
        {key: value for path in paths for key, value in scaled(design, path, factor).items()}
        for factor in (1 - share, 1 + share)
    )
    return Input(label, (low, high), (f"−{share * 100:g}%", f"+{share * 100:g}%"))


def _absolute(label: str, setting: Setting, low: Any, high: Any) -> Input:
    low_text, high_text = map(setting.text, (low, high))
    return Input(label, ({setting.path: low}, {setting.path: high}), (low_text, high_text))


class Swings(ByPath[Input]):
    """For each parameter its low and high value, or the share by which it swings either way."""

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> Input:
        if is_list(raw) and len(raw) == 2:
            return _absolute(setting.path, setting, *listed(raw))
        if is_list(raw) or isinstance(raw, Mapping):
            raise BadValueError(
                f"must be [low, high] or a share such as '20%', not {describe(raw)}"
            )
        share = Sensitivity.change.parse(raw, scope)
        found = _relative(design_of(scope), setting.path, [setting.path], share)
        if not found.changes[0]:
            raise BadValueError("is zero, not set or not a number, so give [low, high]")
        return found


class Sensitivity(Study):
    """Move each input down and up in turn, to see which matter most."""

    kind = "sensitivity"
    label = "Sensitivity"
    change = Number(
        "The share by which the usual inputs move either way",
        "",
        Range(0, 1, above=True),
        default=0.1,
    )
    vary = Swings("More inputs: for each, [low, high] or a share such as '20%'")
    usual_inputs = Flag(
        "Include wind speed, load, fuel and grid prices, discount rate and each capital cost",
        default=True,
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if not self.vary and not self.usual_inputs:
            yield "vary", "name a parameter to vary, or keep the usual inputs"

    def count(self, design: Design) -> int:
        return 1 + 2 * len(self._inputs(design))

    def run(self, bench: Bench) -> StudyResult:
        inputs = self._inputs(bench.design)
        trials: list[Row] = [{"input": "As designed", "side": None, "setting": "", "changes": {}}]
        for each in inputs:
            trials += [
                {"input": each.label, "side": side, "setting": text, "changes": changes}
                for side, text, changes in zip(_SIDES, each.texts, each.changes, strict=True)
            ]
        rows = bench.evaluate(trials)
        columns = [Column("Input"), Column("Setting")]
        table = bench.table("Designs", rows, columns, lambda row: (row["input"], row["setting"]))
        found = {name: _tornado(bench, rows, inputs, name) for name in bench.figures}
        tornados = {name: each for name, each in found.items() if each and each.bars}
        findings = [_finding(bench, name, each) for name, each in list(tornados.items())[:2]]
        if self.usual_inputs and (unscaled := _unscaled(bench.design)):
            findings.append(f"Left out, as nothing scales them: {', '.join(unscaled)}.")
        charts: list[Chart] = list(tornados.values())
        return StudyResult({"rows": rows}, [table], charts, findings)

    def _inputs(self, design: Design) -> list[Input]:
        usual = (each for each in self._usual(design) if each.changes[0])
        own = {path for each in self.vary.values() for path in (each.label, *each.changes[0])}
        return [*(each for each in usual if not each.changes[0].keys() <= own), *self.vary.values()]

    def _usual(self, design: Design) -> Iterator[Input]:
        if not self.usual_inputs:
            return
        groups = {"Wind speed": ["site.wind_scale"] * has_wind(design), "Load": load_scales(design)}
        groups |= {label: _written(design, names) for label, names in _PRICES.items()}
        rate = setting_at(design, "economics.discount_rate")
        if rate.number_in(design):
            groups["Discount rate"] = [rate.path]
        else:  # No share of zero would move it.
            yield _absolute("Discount rate", rate, -0.01, 0.01)
        for name in design.components:
            if issubclass(schema_of(design, name), Equipment):
                groups[f"Capital cost of {name}"] = [f"{name}.capital_cost"]
        yield from (_relative(design, label, paths, self.change) for label, paths in groups.items())


def _written(design: Design, names: tuple[str, ...]) -> list[str]:
    parts = design.components.items()
    return [f"{owner}.{name}" for owner, part in parts for name in names if name in part.values]


def _unscaled(design: Design) -> list[str]:
    return [name for name in loads_of(design) if f"{name}.scale" not in load_scales(design)]


def _tornado(bench: Bench, rows: list[Row], inputs: list[Input], figure: str) -> Tornado | None:
    if not rows or rows[0]["side"] or (base := figure_of(rows[0], figure)) is None:
        return None
    places = {(row["input"], row["side"]): index for index, row in enumerate(rows)}
    bars = []
    for each in inputs:
        designs = [places.get((each.label, side)) for side in _SIDES]
        low, high = (None if i is None else figure_of(rows[i], figure) for i in designs)
        bars.append(Bar(each.label, low, high, *each.texts, designs))

    def width(bar: Bar) -> float:
        ends = [end for end in (bar.low, bar.high, base) if end is not None]
        return max(ends) - min(ends)

    bars.sort(key=width, reverse=True)
    moves = bool(bars) and width(bars[0]) > 1e-9 * abs(base)
    column = bench.column(figure)
    return Tornado(column.label, column, base, bars) if moves else None


def _finding(bench: Bench, figure: str, tornado: Tornado) -> str:
    bar = tornado.bars[0]
    base, low, high = (bench.text(figure, each) for each in (tornado.base, bar.low, bar.high))
    return (
        f"{tornado.title} is {base}. What moves it most: {bar.label}, "
        f"to {low} at {bar.low_text} and {high} at {bar.high_text}."
    )
