"""The work that is done for each design, in whichever process it falls to."""

import pickle
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from windwright.design.model import Design
from windwright.engine.reuse import Reuse
from windwright.errors import CancelledError, WindwrightError
from windwright.results.costs.decline import is_decline
from windwright.results.simulate import simulate_next
from windwright.studies.changes import Changes, changed
from windwright.studies.figures import Reading, figures_in
from windwright.studies.result import Row

_BULKY_COSTS = ("by_component", "cash_flow", "runs")


class Job(NamedTuple):
    design: Design
    figures: Sequence[str]
    requirements: Sequence[str]
    keeps_totals: bool

    def outcome(
        self, changes: Changes, reuse: Reuse, cancel: Callable[[], bool] | None = None
    ) -> Row:
        try:
            design = changed(self.design, changes)
            return self._read(Reading(design, simulate_next(design, reuse, cancel)))
        except CancelledError:
            raise
        except WindwrightError as error:
            return {"error": "; ".join(str(error).splitlines())}
        except Exception as error:  # A fault that one design meets must not lose all the others.
            return {"error": f"internal error: {error!r}"}

    def _read(self, reading: Reading) -> Row:
        row: Row = {"error": None, "figures": {name: reading.figure(name) for name in self.figures}}
        if self.requirements:
            row |= self._verdict(reading)
        result = reading.result
        if self.keeps_totals:
            costs = _without_bulk(result.costs)
            row.update(system=result.system, components=result.components, costs=costs)
        # A row's figures tell of its later years.
        warnings = [str(each) for each in result.warnings if not is_decline(each)]
        if warnings or self.keeps_totals:
            row["warnings"] = warnings
        return row

    def _verdict(self, reading: Reading) -> Row:
        """Each requirement is judged in the simulated year that is worst for it."""
        years = dict(reading.years())
        by_year = {year: list(map(each.margin, self.requirements)) for year, each in years.items()}
        margins = [min(each) for each in zip(*by_year.values(), strict=True)]
        verdict: Row = {"feasible": min(margins) >= 0, "margins": margins}
        named = dict.fromkeys(name for each in self.requirements for name in figures_in(each))
        if len(years) > 1:
            worst = min(years, key=lambda year: sorted(by_year[year]))
            figures = {name: years[worst].figure(name) for name in named}
            verdict["worst_year"] = {"year": worst, "figures": figures}
        if not verdict["feasible"] and (lacking := [n for n in named if reading.figure(n) is None]):
            verdict["undefined"] = lacking
        return verdict


def _without_bulk(costs: Mapping[str, Any]) -> dict[str, Any]:
    kept = {name: each for name, each in costs.items() if name not in _BULKY_COSTS}
    if "later_years" in kept:
        kept["later_years"] = _without_bulk(kept["later_years"])
    return kept


@lru_cache(maxsize=4)
def _held(key: str) -> dict[str, Any]:
    return {"reuse": Reuse()}


def work(key: str, packed: bytes | None, batch: Sequence[Changes]) -> list[Row] | None:
    """In a worker: the outcomes of a batch, or None if it must first be sent the packed job.

    A job holds the design's records, which are too large to send with every batch.
    """
    held = _held(key)
    if "job" not in held:
        if packed is None:
            return None
        held["job"] = pickle.loads(packed)
    job: Job = held["job"]
    return [job.outcome(changes, held["reuse"]) for changes in batch]
