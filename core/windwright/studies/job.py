"""The work that is done for each design, in whichever process it falls to."""

import pickle
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from windwright.design.model import Design
from windwright.errors import CancelledError, WindwrightError
from windwright.results.simulate import simulate
from windwright.studies.changes import Changes, changed
from windwright.studies.figures import Reading
from windwright.studies.result import Row

_BULKY_COSTS = ("by_component", "cash_flow")


class Job(NamedTuple):
    design: Design
    figures: Sequence[str]
    requirements: Sequence[str]
    keeps_totals: bool

    def outcome(self, changes: Changes, cancel: Callable[[], bool] | None = None) -> Row:
        try:
            design = changed(self.design, changes)
            return self._read(Reading(design, simulate(design, keep=[], cancel=cancel)))
        except CancelledError:
            raise
        except WindwrightError as error:
            return {"error": "; ".join(str(error).splitlines())}
        except Exception as error:  # A fault that one design meets must not lose all the others.
            return {"error": f"internal error: {error!r}"}

    def _read(self, reading: Reading) -> Row:
        row: Row = {"error": None, "figures": {name: reading.figure(name) for name in self.figures}}
        if self.requirements:
            margins = list(map(reading.margin, self.requirements))
            row.update(feasible=min(margins) >= 0, margins=margins)
        if self.keeps_totals:
            result = reading.result
            costs = {name: each for name, each in result.costs.items() if name not in _BULKY_COSTS}
            row.update(system=result.system, components=result.components, costs=costs)
            row["warnings"] = result.summary["warnings"]
        return row


@lru_cache(maxsize=4)
def _held(key: str) -> dict[str, Any]:
    return {}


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
    return [job.outcome(changes) for changes in batch]
