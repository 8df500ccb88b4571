"""Warnings about a design that runs, but is incomplete or would mislead."""

from collections.abc import Iterator

from windwright.components.names import Names
from windwright.components.primitives import Demand, Store
from windwright.components.signals import Reference
from windwright.design.economics import Economics
from windwright.design.expression import in_order
from windwright.engine.resolution import Resolution
from windwright.engine.traffic import Traffic
from windwright.errors import Problem
from windwright.records.clock import DAY, HOUR, Run
from windwright.records.stored import shortness

COARSE_STEP = 3 * HOUR
_LONGEST_STEPS = {"hour": COARSE_STEP, "weekday": DAY, "day": DAY}
"""For a variable of the clock, the longest step that still follows it."""


def cautions(resolution: Resolution, names: Names, traffic: Traffic) -> list[Problem]:
    return [*_period(resolution, names), *_skipped_clock(names), *_loose_ends(resolution, traffic)]


def _period(resolution: Resolution, names: Names) -> Iterator[Problem]:
    """Where the run and its weather do not fit each other."""
    weather, clock = names.climate.record, names.clock
    run, economics = resolution.owners["run"], resolution.owners["economics"]
    assert isinstance(run, Run)
    assert isinstance(economics, Economics)
    if weather is None:
        return
    if message := shortness(weather, clock):
        yield Problem(message, "site", "weather", "warning")
    if run.duration is None and clock.years < 0.95 and not economics.season:
        message = (
            f"the data covers only {clock.count * clock.step / DAY:.3g} days, and so does the "
            "run; totals are for those days, and costs take them to stand for the whole year"
        )
        yield Problem(message, "site", "weather", "warning")
    if clock.step > max(weather.step, COARSE_STEP):
        message = (
            "is longer than the weather's, so lulls, peaks and nights within a step are evened "
            "out; that flatters stores, ratings and pumps"
        )
        yield Problem(message, "run", "step", "warning")


def _skipped_clock(names: Names) -> Iterator[Problem]:
    clock = names.clock
    skipped = {names.builtin(n): n for n, most in _LONGEST_STEPS.items() if clock.step > most}
    for check in names.checks if skipped else ():
        for node in in_order([check], known=lambda node: isinstance(node, Reference)):
            if node in skipped:
                message = (
                    f"sees the {skipped[node]} only as each step of {clock.step_hours:g} h "
                    "begins; shorten the step, or use a profile, which is averaged"
                )
                yield Problem(message, check.owner, check.parameter, "warning")


def _loose_ends(resolution: Resolution, traffic: Traffic) -> Iterator[Problem]:
    """What is incomplete but harmless."""
    primitives = traffic.circuit.primitives
    wired = {name for wire in resolution.wires for name in (wire.joint.source, wire.joint.target)}
    loads = {name for name, part in primitives if isinstance(part, Demand)}
    if primitives and not loads:
        yield Problem("there is no load, so nothing is served", severity="warning")
    passages = traffic.network.passages
    passed = {passages[index].component for lane in traffic.lanes for index in lane.route.passages}
    for name, part in primitives:
        receives, supplies = bool(traffic.into(name)), bool(traffic.out_of(name))
        if name not in wired:
            message = "is not wired to anything"
        elif name in loads and not receives:
            message = "nothing can reach it"
        elif isinstance(part, Store) and not (receives and supplies):
            message = "nothing can draw on it" if receives else "nothing can charge it"
        elif loads and not (receives or supplies or name in passed):
            message = "lies on no route from a supplier to a consumer"
        else:
            continue
        yield Problem(message, name, severity="warning")
