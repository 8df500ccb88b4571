"""Load growth and ageing: some later years are simulated, and the others interpolated."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from windwright.components.ageing import Changing
from windwright.design.model import Design
from windwright.engine.assembly import Assembly
from windwright.errors import DesignError, Problem
from windwright.physics.arrays import Floats
from windwright.results.costs.book import Usage, life_of, terms_of

Summary = Mapping[str, Any]
Rerun = Callable[[Design], Summary]


def changing_parts(assembly: Assembly) -> dict[str, Changing]:
    if not assembly.economics.later_years:
        return {}
    parts = assembly.components.items()
    return {name: c for name, c in parts if isinstance(c, Changing) and c.yearly_change}


class LaterYears:
    """A later year is the whole run again, with each load and part at its age as it begins."""

    def __init__(
        self,
        assembly: Assembly,
        first: Summary,
        usage: Mapping[str, Usage],
        scale: float,
        rerun: Rerun,
    ) -> None:
        self._assembly, self._usage, self._scale = assembly, usage, scale
        self._changing, self._terms = changing_parts(assembly), terms_of(assembly.economics)
        self._years = range(1, assembly.economics.lifetime + 1)
        self._ages = {
            year: [c.age_after(year - 1, usage[name].life) for name, c in self._changing.items()]
            for year in self._years
        }
        self._simulated = self._chosen_years()
        runs = {tuple(self._ages[1]): first}
        for year in self._simulated:
            if (ages := tuple(self._ages[year])) not in runs:
                runs[ages] = self._run(year, rerun)
        self._runs = [runs[tuple(self._ages[year])] for year in self._simulated]

    def usage(self) -> dict[str, Usage]:
        return {name: self._usage_of(name, first) for name, first in self._usage.items()}

    def growth(self, *path: str) -> float:
        """A total's level equivalent over the project, as a multiple of the first year's."""
        values = self._by_year(_at(run, path) for run in self._runs)
        return self._level(values) / float(values[0]) if values[0] > 1e-12 else 1.0

    def report(self) -> dict[str, Any]:
        system = self._load_totals("system")
        if "water" in self._runs[0]["system"]:
            system["water"] = self._load_totals("system", "water")
        method = f"{len(self._simulated)} of {len(self._years)} years simulated"
        if len(self._simulated) < len(self._years):
            method += ", and the others interpolated"
        return {
            "method": method,
            "simulated": self._simulated,
            "year": list(self._years),
            **system,
            "fuel": self._total("system", "fuel").tolist(),
            "runs": [
                {
                    "year": year,
                    "ages": dict(zip(self._changing, self._ages[year], strict=True)),
                    "system": run["system"],
                    "components": run["components"],
                }
                for year, run in zip(self._simulated, self._runs, strict=True)
            ],
        }

    def _chosen_years(self) -> list[int]:
        """The first, the last, both sides of each replacement, and enough between those."""
        ends = {self._years[0], self._years[-1]}
        for year, following in pairwise(self._years):
            ages = zip(self._ages[year], self._ages[following], strict=True)
            if any(later < age + 1 - 1e-6 for age, later in ages):
                ends |= {year, following}
        chosen, step = set(ends), self._assembly.economics.year_step
        for start, end in pairwise(sorted(ends)):
            count = -(-(end - start) // step)
            chosen.update(start + (end - start) * index // count for index in range(count))
        return sorted(chosen)

    def _run(self, year: int, rerun: Rerun) -> Summary:
        design = self._assembly.design.copy()
        design.set("economics.later_years", False)
        for name, age in zip(self._changing, self._ages[year], strict=True):
            design.set(f"{name}.age", age)
        try:
            return rerun(design)
        except DesignError as error:
            raise DesignError(
                Problem(f"in year {year}, {each.message}", each.component, each.parameter)
                for each in error.problems
            ) from None

    def _usage_of(self, name: str, first: Usage) -> Usage:
        changes, part, life = {}, first.equipment, first.life
        for cost in first.yearly:
            path = ("costs", "by_component", name, "yearly", cost)
            later = self._by_year(_at(run, path) for run in self._runs)
            changes[cost] = np.append(0.0, later - later[0])
        # A part that ages keeps its first year's life, as the years were simulated with that.
        if part and life is not None and name not in self._changing:
            wear = [part.wear(run["components"][name]) for run in self._runs]
            if wear[0] is not None:
                life = life_of(part, float(self._by_year(wear).mean()) * self._scale)
        return Usage(part, first.yearly, life, changes)

    def _load_totals(self, *path: str) -> dict[str, Any]:
        totals = {name: self._total(*path, name) for name in ("demand", "served", "unmet")}
        met = [_at(run, (*path, "reliability", "quantity")) for run in self._runs]
        worst = {"lowest_reliability": min(met), "worst_year": self._simulated[met.index(min(met))]}
        return {name: values.tolist() for name, values in totals.items()} | worst

    def _total(self, *path: str) -> Floats:
        return self._by_year(_at(run, path) for run in self._runs) * self._scale

    def _by_year(self, values: Iterable[Any]) -> Floats:
        return np.asarray(np.interp(self._years, self._simulated, list(values)))

    def _level(self, values: Floats) -> float:
        return float(values @ self._terms.discounts[1:]) / self._terms.annuity


def _at(summary: Summary, path: Iterable[str]) -> float:
    value: Any = summary
    for key in path:
        value = value[key]
    return float(value)
