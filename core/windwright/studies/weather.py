"""Other years than the design's own, each as changes that any run can repeat."""

import math
from datetime import datetime, timedelta

from windwright.components.loads import Consumer
from windwright.design.model import Design
from windwright.design.record import Record
from windwright.engine.assembly import assemble
from windwright.records.clock import DAY, Clock, years_after
from windwright.records.series import Varying, random_for
from windwright.records.stored import StoredForm
from windwright.records.synthetic.wind import SyntheticWind
from windwright.studies.changes import Changes, schema_of, setting_at

USUAL_WIND_VARIATION = 0.06
"""The standard deviation of yearly mean wind that yield assessments assume without site data."""
_SEEDS = 2**40


def has_wind(design: Design) -> bool:
    return assemble(design).climate.gives("wind_speed")


def loads_of(design: Design) -> list[str]:
    return [name for name in design.components if issubclass(schema_of(design, name), Consumer)]


def load_scales(design: Design) -> list[str]:
    """The parameters that multiply each load's demand, where it has one."""
    return [f"{n}.scale" for n in loads_of(design) if "scale" in schema_of(design, n).parameters]


class Years:
    """Draws years. A draw depends only on the seed, the stream's name and its number.

    Every draw has a new ``run.seed``, which renews synthetic weather and noise. A record of
    several years gives one of its whole years, so that lulls, seasons and sun stay as measured.
    Wind whose yearly mean would otherwise never change is scaled by a lognormal factor.
    """

    def __init__(
        self, design: Design, seed: int, wind_variation: float | None, load_variation: float
    ) -> None:
        assembly = assemble(design)
        climate, clock, written = assembly.climate, assembly.clock, assembly.climate.site.wind_speed
        source = written.source if isinstance(written, Varying) else None
        record = source.record_in(design, "m/s") if isinstance(source, StoredForm) else None
        measured = record is not None or (written is None and climate.gives("wind_speed"))
        self._seed, self._whole_run = seed, "duration" in design.run
        self._starts = _starts(record or climate.record, clock, self._whole_run)
        self._synthetic = isinstance(source, SyntheticWind)
        steady = isinstance(source, SyntheticWind) and not source.yearly_variation
        repeats = steady or (measured and not self._starts)
        usual = USUAL_WIND_VARIATION if repeats else 0.0
        self._wind = usual if wind_variation is None else wind_variation
        self._load = load_variation
        # The mean of several years varies less than that of one.
        years = 1.0 if self._starts and not self._whole_run else max(1.0, clock.years)
        self._factors = [
            ("wind", self._wind / math.sqrt(years), ["site.wind_scale"]),
            ("load", self._load, load_scales(design)),
        ]
        paths = [path for _, _, paths in self._factors for path in paths]
        self._scales = {path: setting_at(design, path).number_in(design) or 0.0 for path in paths}

    def draw(self, stream: str, number: int, given: Changes | None = None) -> Changes:
        """The changes of one year. Scales in ``given`` are multiplied, and the rest kept."""
        random, changes = random_for(self._seed, f"{stream} {number}"), dict(given or {})
        changes["run.seed"] = int(random.integers(_SEEDS))
        for (_, deviation, paths), normal in zip(self._factors, random.normal(size=2), strict=True):
            variance = math.log1p(deviation**2)
            factor = math.exp(normal * math.sqrt(variance) - variance / 2)
            for path in paths if deviation else ():
                scale = changes.get(path, self._scales[path])
                changes[path] = scale * factor if isinstance(scale, float | int) else scale
        if self._starts:
            changes["run.start"] = self._starts[random.integers(len(self._starts))].isoformat()
            changes |= {} if self._whole_run else {"run.duration": "1 year"}
        return changes

    def statement(self) -> str:
        """What differs from draw to draw."""
        parts = ["Each draw renews the design's random inputs"]
        if self._starts:
            first, last = self._starts[0].year, self._starts[-1].year
            parts = [
                f"Each draw takes one of the record's {len(self._starts)} years ({first} to "
                f"{last}), so none is worse than the worst measured, and renews random inputs"
            ]
        if self._wind:
            what = (
                "The wind" if self._synthetic or self._starts else "The wind is one year's, so it"
            )
            parts.append(
                f"{what} is scaled by a random factor with a yearly standard deviation of "
                f"{self._wind * 100:g}%, which is an assumption (wind_variation)"
            )
        if self._load:
            names = ", ".join(path.partition(".")[0] for path in self._factors[1][2]) or "none"
            parts.append(f"These loads vary together by {self._load * 100:g}%: {names}")
        return ". ".join(parts) + "."


def _starts(record: Record | None, run: Clock, whole_run: bool) -> list[datetime]:
    """The run's start in each year that the record covers, if there are several."""
    if not record or not record.start:
        return []
    slack = timedelta(seconds=DAY)
    end = record.start + timedelta(seconds=len(record) * record.step)
    years = range(record.start.year, end.year + 1)
    starts = [
        start
        for start in (years_after(run.start, year - run.start.year) for year in years)
        if start + slack >= record.start
        and (start + (run.end - run.start) if whole_run else years_after(start, 1)) <= end + slack
    ]
    return starts if len(starts) > 1 else []
