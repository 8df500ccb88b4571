"""The years of a project that a store has to be sized for, as loads grow and parts age."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from windwright.components.ageing import Changing, Growing
from windwright.components.stores import Storage
from windwright.engine.resolution import resolve
from windwright.results.result import Result
from windwright.studies.changes import changed
from windwright.studies.storage_yield.sizing import Size, Sizer

Ages = Mapping[str, float]


class Need(NamedTuple):
    """What one year asks of the store."""

    year: int
    sizer: Sizer
    size: Size | None

    @property
    def when_new(self) -> float:
        return self.size.capacity / self.sizer.part.age_factor if self.size else math.inf


def hardest_years(sizer: Sizer, result: Result) -> dict[int, Ages]:
    """The simulated years than which no other is harder in every way, with the ages in each."""
    if "later_years" not in result.costs:
        return {1: {}}
    ages = {run["year"]: run["ages"] for run in result.costs["later_years"]["runs"]}
    parts = resolve(sizer.design).components

    def strain(name: str, age: float) -> float:
        part = parts.get(name)
        if not isinstance(part, Changing):
            return 0.0
        return age * part.yearly_change * (1 if isinstance(part, Growing) else -1)

    strains = {year: [strain(*each) for each in ages[year].items()] for year in ages}

    def outdoes(one: int, other: int) -> bool:
        if strains[one] == strains[other]:
            return one < other
        return all(a >= b for a, b in zip(strains[one], strains[other], strict=True))

    return {year: ages[year] for year in ages if not any(outdoes(each, year) for each in ages)}


def at_ages(sizer: Sizer, ages: Ages) -> Sizer:
    if not ages:
        return sizer
    design = changed(sizer.design, {f"{name}.age": age for name, age in ages.items()})
    before, after = (resolve(each).components for each in (sizer.design, design))
    store, young, old = after[sizer.store], before[sizer.load], after[sizer.load]
    assert isinstance(store, Storage)
    assert isinstance(young, Changing)
    assert isinstance(old, Changing)
    demand = sizer.whole_demand * old.age_factor / young.age_factor
    return replace(sizer, design=design, part=store, whole_demand=demand)
