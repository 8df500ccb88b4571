"""What the studies that draw years have in common: parameters that are known only by chance."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from statistics import NormalDist
from typing import Any, NamedTuple

from windwright.design.model import Design
from windwright.design.schema import (
    ANY,
    POSITIVE,
    Choice,
    Number,
    OptionalNumber,
    Range,
    Scope,
    WholeNumber,
)
from windwright.errors import BadValueError
from windwright.records.series import SERIES_UNIT, random_for
from windwright.studies.base import Study
from windwright.studies.changes import Changes, Setting
from windwright.studies.parameters import ByPath, Span, design_of, is_list, listed, table_for
from windwright.studies.weather import Years

CHANCE = "Chance"
Quantiles = Callable[[float], Any]


def _uniform(spread: "Distribution", allowed: Range) -> Quantiles:
    low, high = (allowed.check(end) for end in spread.ends())
    return lambda share: low + share * (high - low)


def _triangular(spread: "Distribution", allowed: Range) -> Quantiles:
    low, high = (allowed.check(end) for end in spread.ends())
    if (mode := spread.mode) is None or not low <= mode <= high:
        raise BadValueError("a triangular distribution needs a mode between min and max")
    return lambda share: (
        low + math.sqrt(share * (high - low) * (mode - low))
        if share * (high - low) < mode - low
        else high - math.sqrt((1 - share) * (high - low) * (high - mode))
    )


def _cut(normal: NormalDist, low: float, high: float) -> Quantiles:
    first, last = normal.cdf(low), normal.cdf(high)
    if last - first < 1e-6:
        raise BadValueError("nearly all of the distribution lies outside the values allowed")
    return lambda share: normal.inv_cdf(min(max(first + share * (last - first), 1e-15), 1 - 1e-15))


def _normal(spread: "Distribution", allowed: Range) -> Quantiles:
    return _cut(NormalDist(*spread.moments()), *spread.limits(allowed))


def _lognormal(spread: "Distribution", allowed: Range) -> Quantiles:
    mean, deviation = spread.moments()
    if mean <= 0:
        raise BadValueError("a lognormal distribution needs a mean above zero")
    variance = max(math.log1p((deviation / mean) ** 2), 1e-300)
    low, high = (math.log(max(end, 1e-300)) for end in spread.limits(allowed))
    logarithm = _cut(NormalDist(math.log(mean) - variance / 2, math.sqrt(variance)), low, high)
    return lambda share: math.exp(logarithm(share))


_SHAPES = {
    "uniform": (_uniform, ()),
    "triangular": (_triangular, ("mode",)),
    "normal": (_normal, ("mean", "deviation")),
    "lognormal": (_lognormal, ("mean", "deviation")),
}


class Distribution(Span):
    """The normal and the lognormal are cut off at min and max, and at the parameter's limits."""

    distribution = Choice("By default, the first that has the values given", list(_SHAPES))
    mode = OptionalNumber(
        "The most likely value", SERIES_UNIT, ANY, only_if=("distribution", "triangular")
    )
    mean = OptionalNumber(
        "The average",
        SERIES_UNIT,
        ANY,
        unset="the design's value",
        only_if=("distribution", "normal", "lognormal"),
    )
    deviation = OptionalNumber(
        "The standard deviation",
        SERIES_UNIT,
        POSITIVE,
        only_if=("distribution", "normal", "lognormal"),
    )

    def moments(self) -> tuple[float, float]:
        if self.mean is None or self.deviation is None:
            raise BadValueError("this distribution needs a mean and a deviation")
        return self.mean, self.deviation

    def limits(self, allowed: Range) -> tuple[float, float]:
        low = allowed.low if self.min is None else max(self.min, allowed.low)
        return low, allowed.high if self.max is None else min(self.max, allowed.high)


class Uncertainty(NamedTuple):
    setting: Setting
    quantile: Quantiles


class Uncertainties(ByPath[Uncertainty]):
    """For each parameter a list of equally likely values, or a table of a ``Distribution``."""

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> Uncertainty:
        if is_list(raw):
            values = listed(raw)
            return Uncertainty(
                setting.among(values), lambda share: values[int(share * len(values))]
            )
        spread = table_for(Distribution, raw, setting, scope)
        given = raw.keys() - {"distribution", "min", "max"}
        names = [spread.distribution] if "distribution" in raw else _SHAPES
        shape = next((_SHAPES[name][0] for name in names if given <= {*_SHAPES[name][1]}), None)
        if shape is None:
            raise BadValueError(f"{' and '.join(sorted(given))} do not suit the distribution")
        own = {"mean": setting.number_in(design_of(scope))}
        quantile = shape(Distribution(**own | vars(spread)), setting.allowed)
        return Uncertainty(
            setting, (lambda s: round(quantile(s))) if setting.is_whole else quantile
        )


class ChanceStudy(Study):
    """A study over drawn years."""

    uncertain = Uncertainties(
        "For each parameter a list of equally likely values, or min and max, a mode or a deviation"
    )
    wind_variation = OptionalNumber(
        "Standard deviation of a factor on each year's wind",
        "",
        Range(0, 0.5),
        group=CHANCE,
        unset="0.06 where the mean wind would be the same every year",
    )
    load_variation = Number(
        "Standard deviation of a factor on all loads in a draw",
        "",
        Range(0, 1),
        default=0.0,
        group=CHANCE,
    )
    seed = WholeNumber("Change it to get other draws", default=0, group=CHANCE)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if "run.seed" in self.uncertain:
            yield "uncertain", "run.seed is drawn anyway, so leave it out"

    def drawing(self, design: Design) -> tuple[Callable[[str, int], Changes], str]:
        """What gives the changes of a stream's numbered draw, and its method in words."""
        years = Years(design, self.seed, self.wind_variation, self.load_variation)
        return partial(self._draw, years), years.statement()

    def _draw(self, years: Years, stream: str, number: int) -> Changes:
        values = {
            path: each.quantile(random_for(self.seed, f"{stream} {number}/{path}").random())
            for path, each in self.uncertain.items()
        }
        return years.draw(stream, number, values)
