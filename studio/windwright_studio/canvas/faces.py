"""What nodes and wires show, worked out from the design, its problems and its results."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from windwright import Design, Problem, Result
from windwright.components.base import Component
from windwright.design.carriers import CARRIERS
from windwright.design.wiring import Joint
from windwright.engine.resolution import Resolution, wire_name
from windwright.results.explain import Explanation
from windwright_studio import display_units, icons, theme
from windwright_studio.canvas.node import Face
from windwright_studio.canvas.wire import THICKEST, THINNEST, Look
from windwright_studio.edits import is_on, kind_of
from windwright_studio.widgets import tip

TRICKLE = 1e-9
"""A flow under this is rounding error."""
WORDS = {"mean": "on average", "final": "at the end", "hours": "on", "water": "pumped"}
BRIEF = {"discharged": " out", "output": " out", "produced": " out", "supplied": " out"}
"""For where a word does not fit, and the bare figure would be taken for the size."""


class Findings(NamedTuple):
    """What is known of a design, beyond what is written in it."""

    resolution: Resolution
    problems: Sequence[Problem] = ()
    result: Result | None = None
    same_wires: bool = True
    """Whether the result is of a design with these wires, since it knows them only by index."""
    stale: bool = False
    step: Explanation | None = None


class Faces:
    def __init__(
        self,
        design: Design,
        joints: Sequence[Joint | None],
        findings: Findings,
        colours: theme.Theme,
    ) -> None:
        self._design, self._joints, self._colours = design, joints, colours
        self._findings, self._step = findings, findings.step
        self._tiles = theme.component_colours(design)
        self._problems: dict[str | None, list[Problem]] = defaultdict(list)
        for problem in findings.problems:
            shown = replace(problem, message=display_units.in_text(problem.message))
            self._problems[problem.component].append(shown)
        self._flows = self._wire_flows()
        self._largest: dict[str, float] = defaultdict(float)
        for flow, unit in self._flows.values():
            self._largest[unit] = max(self._largest[unit], flow)

    def node(self, name: str) -> Face:
        kind, part = kind_of(self._design, name), self._design.components[name]
        instance = self._findings.resolution.owners.get(name)
        size = instance.size() if isinstance(instance, Component) else None
        label, problems = kind.label if kind else part.kind, self._problems[name]
        reading = self._step.readings.get(name) if self._step else None
        if reading:
            figure, word = display_units.figure(reading.value, reading.unit), reading.word
        else:
            figure, word = self._total(name, getattr(kind, "headline", ""))
        meaning = f"{figure} {word}{self._when if reading else ''}" if figure else ""
        return Face(
            self._colours,
            icons.kind_file(kind),
            self._tiles[name],
            kind.ports_for(part.values) if kind else (),
            display_units.figure(*size) if size else label,
            (f"{figure} {word}", figure + BRIEF.get(word, "")) if figure else (),
            self._findings.stale,
            is_on(self._design, name),
            min((problem.severity for problem in problems), default=""),
            reading.value if reading and reading.unit == "%" else None,
            word == "short",
            tip("\n".join(filter(None, [f"{name} ({label})", meaning, *map(str, problems)]))),
        )

    def wire(self, index: int) -> Look:
        wire, joint = self._design.wires[index], self._joints[index]
        problems = self._problems[wire_name(self._design, index)]
        lines, width, figure = [str(wire)], 2.0, ""
        idle = not all(is_on(self._design, name) for name in wire.components)
        if index in self._flows and not idle:
            flow, unit = self._flows[index]
            share = flow / self._largest[unit] if flow > TRICKLE else 0.0
            width = THINNEST + (THICKEST - THINNEST) * math.sqrt(share)
            figure, idle = display_units.figure(flow, unit), bool(self._step) and not share
            lines.append(f"Carried {figure}{self._when}")
        lines += [f"{key.replace('_', ' ').capitalize()}: {v}" for key, v in wire.values.items()]
        return Look(
            self._colours,
            joint.outlet.carrier if joint else "",
            width,
            joint is None or any(problem.severity == "error" for problem in problems),
            "when" in wire.values,
            _priority(wire.values.get("give_priority")),
            _priority(wire.values.get("take_priority")),
            idle,
            figure if self._step and not idle else "",
            "\n".join([*lines, *(problem.message for problem in problems)]),
        )

    @property
    def _when(self) -> str:
        return f" at {self._step.time}" if self._step else ""

    def _total(self, name: str, total: str) -> tuple[str, str]:
        path, result = f"{name}.{total}", self._findings.result
        if not result or path not in result.total_units:
            return "", ""
        value, unit = result[path], result.total_units[path]
        if unit == "kWh" and value is not None and abs(value) >= 10_000:
            value, unit = value / 1000, "MWh"
        figure = display_units.figure(value, unit, str(self._design.economics.get("currency", "$")))
        word = "met" if total.startswith("reliability") else total.replace("_", " ")
        return figure, WORDS.get(word, word)

    def _wire_flows(self) -> dict[int, tuple[float, str]]:
        if not (self._findings.result and self._findings.same_wires):
            return {}
        if self._step:
            return {index: (each.value, each.unit) for index, each in self._step.wires.items()}
        carried = self._findings.result.summary["wires"]
        return {
            index: (each["flow"] or 0.0, CARRIERS[joint.outlet.carrier].amount)
            for index, (each, joint) in enumerate(zip(carried, self._joints, strict=False))
            if joint
        }


def _priority(raw: object) -> str:
    if raw is None:
        return ""
    return f"{raw:g}" if isinstance(raw, int | float) else "ƒ"
