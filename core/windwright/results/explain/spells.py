"""The worst spells of shortage in a run."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from windwright.results.result import Result


class Spell(NamedTuple):
    """Steps in a row in which a load was short. They count the run's own steps.

    Where series were kept as means, it is the blocks of steps that follow one another.
    """

    load: str
    first: int
    steps: int
    hours: float
    """For how long it was short."""
    unmet: float
    unit: str
    worst: range
    """The step in which most was missing, or its block: see ``Explainer.worst_step``."""


def worst_spells(result: Result, most: int = 10, load: str = "") -> list[Spell]:
    """The largest first, by their share of all the energy, or all the water, that was wanted."""
    loads = [n for n in result.components if {f"{n}.short", f"{n}.unmet"} <= result.series.keys()]
    wanted: dict[str, float] = {}
    for name in loads:
        unit = result.total_units[f"{name}.unmet"]
        wanted[unit] = wanted.get(unit, 0.0) + result[f"{name}.unmet"] + result[f"{name}.served"]
    chosen = (name for name in loads if load in ("", name) and result[f"{name}.unmet"] > 0)
    spells = [spell for name in chosen for spell in _spells(result, name, most)]
    return sorted(spells, key=lambda spell: -spell.unmet / wanted[spell.unit])[:most]


def _spells(result: Result, load: str, most: int) -> Iterator[Spell]:
    clock, short, unmet = result.clock, *(result.series[f"{load}.{n}"] for n in ("short", "unmet"))
    stride = result.series_clock.step // clock.step
    edges = np.flatnonzero(np.diff(short > 0, prepend=False, append=False))
    if not len(edges):
        return
    hours = np.minimum(clock.count - np.arange(len(short)) * stride, stride) * clock.step_hours
    amounts = np.add.reduceat(np.append(unmet * hours, 0.0), edges)[::2]
    for place in np.argsort(-amounts, kind="stable")[:most]:
        first, end = (int(edge) for edge in edges[2 * place : 2 * place + 2])
        worst = (first + int(unmet[first:end].argmax())) * stride
        yield Spell(
            load,
            first * stride,
            min(end * stride, clock.count) - first * stride,
            float(short[first:end] @ hours[first:end]),
            float(amounts[place]),
            result.total_units[f"{load}.unmet"],
            range(worst, min(worst + stride, clock.count)),
        )
