"""The second stage: a design's models, built and joined, with all its problems found."""

from collections import defaultdict
from dataclasses import dataclass

from windwright.components.base import Component, Model
from windwright.components.context import Context
from windwright.components.names import Names
from windwright.components.signals import Checked
from windwright.design.economics import Economics
from windwright.design.expression import LoopError, in_order
from windwright.design.model import Design
from windwright.design.record import Record
from windwright.design.schema import ANY
from windwright.design.wiring import Joint
from windwright.engine.cautions import cautions
from windwright.engine.circuit import Circuit
from windwright.engine.loops import energy_loop
from windwright.engine.resolution import Resolution, resolve
from windwright.engine.traffic import Traffic
from windwright.errors import BadValueError, DesignError, Problem, WindwrightError
from windwright.records.clock import Clock, Run
from windwright.records.site import Climate, Site


@dataclass
class Assembly:
    design: Design
    clock: Clock
    climate: Climate
    economics: Economics
    components: dict[str, Component]
    models: dict[str, Model]
    traffic: Traffic
    checks: list[Checked]
    warnings: list[Problem]


def check(design: Design) -> list[Problem]:
    """A design's errors, or else its warnings, found without running it."""
    try:
        return assemble(design).warnings
    except DesignError as error:
        return list(error.problems)


def assemble(design: Design) -> Assembly:
    """Raises DesignError with all of the design's mistakes."""
    resolution = resolve(design)
    problems = resolution.problems
    names = _names(design, resolution)
    names.problems = problems
    try:
        models = _models(names, resolution)
        conditions = {
            wire.place: names.formula(wire.settings.when, wire.name, "when", ANY)
            for wire in resolution.wires
            if wire.settings.when
        }
        wires = [
            w for w in resolution.wires if w.joint.source in models and w.joint.target in models
        ]
        circuit = Circuit(resolution.components, models, wires)
        if loop := energy_loop(circuit):
            problems.append(loop)
        traffic = Traffic(circuit, conditions)
        names.link(models)
        in_order(names.checks)
    except LoopError as error:
        problems.append(names.loop_problem(error))
    except DesignError as error:
        problems += error.problems
    _refuse_errors(problems)

    economics = resolution.owners["economics"]
    assert isinstance(economics, Economics)
    warnings = list(dict.fromkeys([*problems, *cautions(resolution, names, traffic)]))
    return Assembly(
        design,
        names.clock,
        names.climate,
        economics,
        resolution.components,
        models,
        traffic,
        names.checks,
        warnings,
    )


def _refuse_errors(problems: list[Problem]) -> None:
    if errors := [problem for problem in problems if problem.severity == "error"]:
        raise DesignError(errors)


def _names(design: Design, resolution: Resolution) -> Names:
    """The run's clock and weather, without which nothing more can be checked."""
    site, run = resolution.owners.get("site"), resolution.owners.get("run")
    if isinstance(site, Site) and isinstance(run, Run):
        try:
            weather: Record | None = None
            if site.weather:
                weather = site.weather.record_in(design, None).in_zone(site.utc_offset)
            clock = run.clock(weather)
            return Names(design, resolution.owners, weather, clock, run.seed)
        except DesignError as error:
            resolution.problems += error.problems
        except WindwrightError as error:
            resolution.problems.append(Problem(str(error), "site", "weather"))
    raise DesignError(problem for problem in resolution.problems if problem.severity == "error")


def in_context(design: Design, name: str) -> tuple[Component, Context] | None:
    """One component and what it sees of the design. None if it is off or has a mistake."""
    resolution = resolve(design)
    if name not in resolution.components:
        return None
    context = Context(name, _names(design, resolution), _joints(resolution))
    return resolution.components[name], context


def _joints(resolution: Resolution) -> dict[str, list[Joint]]:
    joints: dict[str, list[Joint]] = defaultdict(list)
    for wire in resolution.wires:
        joints[wire.joint.source].append(wire.joint)
        joints[wire.joint.target].append(wire.joint)
    return joints


def _models(names: Names, resolution: Resolution) -> dict[str, Model]:
    joints = _joints(resolution)
    for variable in ("wind_speed", "temperature", "air_density", "ghi"):
        if getattr(names.climate.site, variable) is not None:
            names.climate.variable(variable)  # Its mistakes count even if nothing reads it.
    models = {}
    for name, component in resolution.components.items():
        try:
            models[name] = component.build(Context(name, names, joints))
        except BadValueError as error:
            names.problems.append(Problem(str(error), name))
    return models
