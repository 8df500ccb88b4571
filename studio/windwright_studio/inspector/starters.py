"""What a series starts as when a form is chosen for it: values that run at any site."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from windwright import Design, WindwrightError
from windwright.engine.resolution import resolve
from windwright.records import series
from windwright.records.profile import SHAPES, Profile
from windwright.records.site import Site
from windwright.records.stored import StoredForm
from windwright.records.synthetic.sun import SyntheticSun, usual_sun
from windwright.records.synthetic.wind import WindFromMeans

LOAD_SHAPE = "Load shape: household, village, farm…"
SUN = "site.ghi.monthly_sun"
USUAL_LATITUDE = 40
USUAL_LEVELS = {"m/s": 6, "°C": 10, "W/m²": 200, "kg/m³": 1.225}
"""For a series that has no value yet. In other units it is 1."""


class Starter(NamedTuple):
    label: str
    table: Mapping[str, Any]


MONTHLY_WIND = Starter(
    "Wind from twelve monthly means",
    {"monthly_means": [6.8, 6.7, 6.5, 6.1, 5.6, 5.2, 5, 5.1, 5.5, 6, 6.4, 6.7]},
)


def starters(unit: str, level: float, is_demand: bool) -> list[Starter]:
    """Those for a series in this unit, at about the level that it has. The specific come first."""
    forms = [
        form
        for form in series.FORMS
        if not issubclass(form, StoredForm) and unit in (form.suits or [unit])
    ]
    forms.sort(key=lambda form: not (form.suits or (is_demand and form is Profile)))
    level = level or USUAL_LEVELS.get(unit, 1)
    return [each for form in forms for each in _of_form(form, level, is_demand)]


def _of_form(form: type[series.Form], level: float, is_demand: bool) -> Iterator[Starter]:
    if form is WindFromMeans:
        yield MONTHLY_WIND
        yield Starter("Wind from an annual mean", form.starter)
    elif form is Profile and is_demand:
        yield Starter(LOAD_SHAPE, {**form.starter, "mean": level})
    elif form is Profile:
        yield Starter(form.label, {"mean": level})
    elif form is series.Values:
        yield Starter(form.label, {**form.starter, "values": [level] * 4})
    else:
        yield Starter(form.label, form.starter or {form.keys[0]: level})


def usual_numbers(name: str, table: Mapping[str, Any]) -> list[Any]:
    """What a profile's list stands at while it is not written, for the user to change."""
    flat = {"daily": 24, "weekly": 7, "yearly": 12}
    return list(SHAPES.get(str(table.get("shape")), {}).get(name, [1] * flat.get(name, 0)))


def latitude_of(design: Design) -> float | None:
    """The site's own, or else its weather's."""
    place = {name: design.site[name] for name in ("latitude", "weather") if name in design.site}
    site = resolve(Design(site=place)).owners.get("site")
    if not isinstance(site, Site):
        return None
    if site.latitude is None and site.weather:
        with suppress(WindwrightError):  # The run reports weather that cannot be read.
            found = site.weather.record_in(design, None).facts.get("latitude")
            return float(found) if isinstance(found, int | float) else None
    return site.latitude


def has_usual_sun(design: Design) -> bool:
    means = design.get(SUN)
    return bool(means) and (at := latitude_of(design)) is not None and means == usual_sun(at)


def fit_sun(before: Design, after: Design) -> None:
    """Keeps a sun that the user has not typed in step with the site's latitude."""
    if before.site == after.site or not (means := after.get(SUN)):
        return
    if means == before.get(SUN):
        offered = has_usual_sun(before)
    else:
        offered = means == SyntheticSun.starter["monthly_sun"]
    if not offered:
        return
    if latitude_of(after) is None and "latitude" not in after.site:
        known = latitude_of(before)
        after.set("site.latitude", USUAL_LATITUDE if known is None else known)
    if (latitude := latitude_of(after)) is not None:
        after.set(SUN, usual_sun(latitude))
