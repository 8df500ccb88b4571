"""What a run gives."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windwright.errors import Problem, suggestion
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock, months_of


@dataclass(frozen=True, eq=False)
class Result:
    """Totals, series and costs. Everything is named by a path such as ``battery.charged``.

    Besides components, a path may start with ``system`` (all loads together), ``costs``,
    ``site`` (the weather's series) or ``wires`` (a wire's flow, by its index in the design).
    """

    summary: dict[str, Any]
    """The totals as nested plain data: what ``windwright run --json`` prints."""
    clock: Clock
    series: Mapping[str, Floats] = field(repr=False)
    series_clock: Clock
    """The steps of ``series``. They are the run's own, unless it was too long to keep whole."""
    series_units: Mapping[str, str] = field(repr=False)
    monthly: Mapping[str, Floats] = field(repr=False)
    """Each total for each of ``months``, with NaN where it has no value."""
    total_units: Mapping[str, str] = field(repr=False)
    """``%`` marks a share, which is a number from 0 to 1. ``$`` stands for the currency."""
    warnings: tuple[Problem, ...] = ()

    @property
    def components(self) -> dict[str, dict[str, Any]]:
        components: dict[str, dict[str, Any]] = self.summary["components"]
        return components

    @property
    def system(self) -> dict[str, Any]:
        system: dict[str, Any] = self.summary["system"]
        return system

    @property
    def costs(self) -> dict[str, Any]:
        costs: dict[str, Any] = self.summary["costs"]
        return costs

    @property
    def balance_error(self) -> float:
        """The worst relative error of any carrier's or store's balance, in any step."""
        return float(self.summary["balance_error"])

    @property
    def times(self) -> NDArray[np.datetime64]:
        """The start of each value of ``series``, in the site's standard time."""
        return self.series_clock.times()

    @property
    def months(self) -> NDArray[np.datetime64]:
        return months_of(self.clock).names

    def __getitem__(self, path: str) -> Any:
        """A total: ``result["village.reliability.time"]``, ``result["costs.per_kwh"]``."""
        keys = path.split(".")
        value: Any = self.components if keys[0] in self.components else self.summary
        for key in keys:
            if isinstance(value, list) and key.isdecimal() and int(key) < len(value):
                value = value[int(key)]
            elif isinstance(value, dict) and key in value:
                value = value[key]
            else:
                known = [*value, *self.components] if isinstance(value, dict) else ()
                raise KeyError(f"the result has no '{path}'{suggestion(key, known)}")
        return value


class OnDemand(Mapping[str, Floats]):
    """Arrays that are worked out when they are asked for."""

    def __init__(self, keys: Iterable[str], compute: Callable[[str], Floats]) -> None:
        self._keys, self._compute = dict.fromkeys(keys), compute

    def __getitem__(self, key: str) -> Floats:
        if key not in self._keys:
            raise KeyError(key)
        return self._compute(key)

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
