"""Multiplying a parameter, in whichever way it is written."""

from collections.abc import Mapping
from typing import Any

from windwright.design.formula import is_formula
from windwright.design.model import Design
from windwright.engine.assembly import assemble
from windwright.engine.resolution import resolve
from windwright.records.series import Form, Request, Varying, form_of
from windwright.records.tariff import PRICES, Tariff
from windwright.studies.changes import Changes, setting_at
from windwright.studies.figures import name_of

_SIZES = ("mean", "values")
"""The keys of a series' table that say how large it is."""


def scaled(design: Design, path: str, factor: float) -> Changes:
    """The changes that multiply a parameter. There are none if there is nothing to multiply."""
    setting, written = setting_at(design, path), design.get(path)
    if isinstance(written, Mapping):
        return _scaled_table(design, path, factor)
    if isinstance(written, list):
        plain = all(type(each) in (float, int) for each in written)
        return {path: [each * factor for each in written]} if plain else {}
    if value := setting.number_in(design):
        value = min(max(value * factor, setting.allowed.low), setting.allowed.high)
        return {path: round(value) if setting.is_whole else float(f"{value:.12g}")}
    return (
        {path: f"= {factor:g} * ({name_of(written)})"} if value != 0 and is_formula(written) else {}
    )


def _scaled_table(design: Design, path: str, factor: float) -> Changes:
    owner, _, name = path.partition(".")
    series, written = getattr(resolve(design).owners.get(owner), name, None), design.get(path)
    if not (isinstance(series, Varying) and isinstance(series.source, Form)):
        return {}
    keys = [key for key in (PRICES if form_of(written) is Tariff else _SIZES) if key in written]
    changes = {p: v for key in keys for p, v in scaled(design, f"{path}.{key}", factor).items()}
    return changes or {path: _as_values(design, series, factor)}


def _as_values(design: Design, series: Varying, factor: float) -> dict[str, Any]:
    """A file or a bare shape has no size to change, so its values in the run are written out."""
    assert isinstance(series.source, Form)
    assembly, name = assemble(design), f"{series.owner}.{series.parameter}"
    clock, offset = assembly.clock, assembly.climate.fact("utc_offset")
    seed = vars(resolve(design).owners["run"]).get("seed", 0)
    request = Request(design, clock, series.unit, name, seed, lambda warning: None, offset)
    trace = series.source.trace(request)
    if trace.by_calendar and not trace.typical:
        values, when = trace.values, {"step": f"{trace.step} s", "start": trace.start.isoformat()}
    else:
        values, when = trace.sample(clock), {"step": f"{clock.step} s"}
    return {"values": (values * factor).clip(*series.allowed[:2]).tolist(), **when}
