"""What an engineer would remark on after a run. The thresholds are rules of thumb."""

from collections import Counter
from collections.abc import Iterator

from windwright.components.base import Say
from windwright.components.primitives import Converter, Machine, Source, Store
from windwright.design.model import Design
from windwright.errors import Problem
from windwright.results.explain.hindrances import Cause
from windwright.results.explain.phrases import listed
from windwright.results.explain.replay import Cancel
from windwright.results.explain.spells import worst_spells
from windwright.results.explain.steps import Explainer
from windwright.results.result import Result
from windwright.results.wording import format_figure

MUCH_UNMET = 0.01
MUCH_SPILLED = 0.5
LITTLE_RANGE = 0.25
"""Of a store's usable capacity."""
POOR_ROUND_TRIP = 0.25
LIVING_OFF_STOCK = 0.25
"""Of what a store gave, the part that it held before the run."""
LOW_LOAD = 0.3
"""Makers of diesel sets warn of wet stacking in long running under this share of the rating."""
MANY_STARTS_A_DAY = 3
MUCH_MINIMUM_SPILLED = 0.1
OVERSIZED = 0.25
SPELLS_EXAMINED, LOADS_EXAMINED = 5, 4

Remarks = Iterator[str]


def advise(
    design: Design, result: Result, say: Say = format_figure, cancel: Cancel = None
) -> list[Problem]:
    """Warnings that name a culprit, the loads' first. Those of ``result`` are not repeated."""
    adviser = _Adviser(Explainer(design, say), result, say)
    warned = {problem.component for problem in result.warnings if not problem.parameter}
    found = dict.fromkeys([*adviser.on_shortages(cancel), *adviser.on_parts()])
    return [Problem(text, name, severity="warning") for name, text in found if name not in warned]


class _Adviser:
    def __init__(self, explainer: Explainer, result: Result, say: Say) -> None:
        self._explainer, self._layout = explainer, explainer.layout
        self._result, self._say = result, say
        self._days = result.clock.count * result.clock.step_hours / 24

    def on_shortages(self, cancel: Cancel) -> Iterator[tuple[str, str]]:
        met = {name: self._total(name, "reliability.quantity", 1.0) for name in self._layout.loads}
        for name in sorted(met, key=met.__getitem__)[:LOADS_EXAMINED]:
            spells = worst_spells(self._result, SPELLS_EXAMINED, name)
            blocks = (spell.worst for spell in spells)
            steps = [self._explainer.worst_step(b.start, len(b), name, cancel) for b in blocks]
            explanations = [self._explainer.explain(step, cancel) for step in steps]
            shortages = [s for each in explanations for s in each.shortages if s.load == name]
            if shortages and 1 - met[name] >= MUCH_UNMET:
                lead = f"goes without {self._say(1 - met[name], '%')} of its demand"
                worst = f"In its worst spell, at {explanations[0].time}, {shortages[0].words}"
                yield name, f"{lead}. {worst.removesuffix('.')}"
            narrows = Counter(
                culprit
                for shortage in shortages
                for culprit in {
                    h.culprit for h in shortage.hindrances if h.cause is Cause.AT_RATING
                }
            )
            for culprit, count in sorted(narrows.items()):
                when = f"{count} of its {len(shortages)} worst shortages"
                when = when if len(shortages) > 1 else "its shortage"
                yield culprit, f"limits {name}: it was at its rating in {when}. Try a larger one"

    def on_parts(self) -> Iterator[tuple[str, str]]:
        for name, part in self._layout.circuit.primitives:
            match part:
                case Source():
                    remarks = self._source(name)
                case Store() if part.capacity > 0:
                    remarks = self._store(name, part)
                case Machine() if part.rating > 0:
                    remarks = self._machine(name, part)
                case Converter() if part.inlets:
                    remarks = self._converter(name, part)
                case _:
                    continue
            yield from ((name, remark) for remark in remarks)

    def _source(self, name: str) -> Remarks:
        produced, spilled = self._total(name, "produced"), self._total(name, "spilled")
        if produced > 0 and spilled > MUCH_SPILLED * produced:
            yield (
                f"spills {self._say(spilled / produced, '%')} of its output. "
                "Try a smaller one, more storage, or a use for the surplus"
            )

    def _store(self, name: str, store: Store) -> Remarks:
        given, usable = self._total(name, "discharged"), store.capacity - store.minimum
        if given <= 1e-9 * store.capacity:
            yield "is never drawn on. Remove it, or check its wires, priorities and minimum fill"
            return
        if self._total(name, "charged") <= 1e-9 * store.capacity:
            yield "is never charged: it only gives what it began with"
            return
        run_down = store.initial - self._total(name, "final_level", store.initial)
        if run_down > LIVING_OFF_STOCK * given:
            amount = self._say(run_down, self._layout.carrier(name, store.outlet).amount)
            yield (
                f"ends {amount} lower than it began, which flatters the result. "
                "Run for longer, or start it emptier"
            )
        highest = self._total(name, "highest_level", store.capacity)
        if highest - store.minimum < LITTLE_RANGE * usable and self._runs_out(name, store):
            yield (
                f"is never more than {self._say(highest / store.capacity, '%')} full, and runs "
                "out. It needs more supply or an earlier turn to charge, not more room"
            )
        elif (used := highest - self._total(name, "lowest_level")) < LITTLE_RANGE * usable:
            share = self._say(used / usable, "%")
            yield from self._oversized(name, f"uses only {share} of its usable capacity")
        if 0 < (kept := self._total(name, "round_trip")) < POOR_ROUND_TRIP:
            yield f"gives back only {self._say(kept, '%')} of what is spent on charging it"

    def _runs_out(self, name: str, store: Store) -> bool:
        """Whether it gets to its minimum, and a load that it serves goes short."""
        loads = (lane.consumer for lane in self._layout.traffic.out_of(name))
        lowest = self._total(name, "lowest_level") - store.minimum
        return lowest <= 1e-9 * store.capacity and any(self._total(n, "unmet") for n in loads)

    def _oversized(self, name: str, evidence: str) -> Remarks:
        """Room to spare is no fault in what costs nothing."""
        if getattr(self._layout.assembly.components[name], "capital_cost", 0):
            yield f"{evidence}. A smaller one may do as well"

    def _machine(self, name: str, machine: Machine) -> Remarks:
        hours, produced = self._total(name, "hours"), self._total(name, "produced")
        if not hours:
            yield "never runs. Keep it only if you want a standby"
            return
        if (load := produced / hours / machine.rating) < LOW_LOAD:
            yield (
                f"runs at only {self._say(load, '%')} of its rating on average, which wastes fuel "
                "and fouls an engine. Try a smaller one, or cycle charging"
            )
        if (starts := self._total(name, "starts") / max(self._days, 1)) > MANY_STARTS_A_DAY:
            yield (
                f"starts {starts:.1f} times a day, which wears it. "
                "Try a minimum run time, cycle charging or more storage"
            )
        if (spilled := self._total(name, "spilled")) > MUCH_MINIMUM_SPILLED * produced:
            yield (
                f"spills {self._say(spilled / produced, '%')} of its output, as its minimum load "
                "is more than is wanted. Try a smaller one, or a store"
            )

    def _converter(self, name: str, converter: Converter) -> Remarks:
        peak = self._total(name, "peak_output", -1)
        rating, unit = self._layout.assembly.components[name].size() or (0.0, "")
        if peak == 0 and (rating or not unit):  # A size of 0 is how a part is left out.
            takers = listed(use.lane.consumer for use in self._layout.draws[converter])
            whom = f" to {takers}" if takers else ""
            yield f"never passes anything on{whom}. Unless it is a standby, check its priorities"
        elif 0 < peak < OVERSIZED * rating and unit == self._layout.output_unit(converter):
            most = f"{self._say(peak, unit)} of its {self._say(rating, unit)}"
            yield from self._oversized(name, f"never gives more than {most}")

    def _total(self, name: str, total: str, otherwise: float = 0.0) -> float:
        """A kind from another package may not report it."""
        path = f"{name}.{total}"
        value = self._result[path] if path in self._result.total_units else None
        return otherwise if value is None else float(value)
