"""What nodes and wires show, worked out from the design, its problems and its results."""

import math
from collections import defaultdict
from collections.abc import Sequence

from windwright import Problem
from windwright.components.base import Component
from windwright.design.carriers import CARRIERS
from windwright.design.wiring import Joint
from windwright.engine.resolution import wire_name
from windwright_studio import display_units, icons, theme
from windwright_studio.canvas.node import Face
from windwright_studio.canvas.wire import THICKEST, THINNEST, Look
from windwright_studio.edits import kind_of
from windwright_studio.workspace import Workspace


class Faces:
    """Each method gives an appearance and the text of a tooltip."""

    def __init__(self, workspace: Workspace, joints: Sequence[Joint | None]) -> None:
        self._document, self._design = workspace.document, workspace.document.design
        self._joints = joints
        simulation = workspace.simulation
        self._outcome, self._step = simulation.outcome, workspace.insight.explanation
        self._stale = simulation.current is None and not simulation.running
        self._colours = theme.component_colours(self._design)
        self._problems: dict[str | None, list[Problem]] = defaultdict(list)
        for problem in simulation.problems:
            self._problems[problem.component].append(problem)
        self._flows = self._wire_flows()
        self._largest: dict[str, float] = defaultdict(float)
        for flow, unit in self._flows.values():
            self._largest[unit] = max(self._largest[unit], flow)

    def node(self, name: str) -> tuple[Face, str]:
        kind, part = kind_of(self._design, name), self._design.components[name]
        instance = self._document.resolution.owners.get(name)
        size = instance.size() if isinstance(instance, Component) else None
        label, problems = kind.label if kind else part.kind, self._problems[name]
        figure, meaning = self._headline(name, getattr(kind, "headline", ""))
        face = Face(
            icons.kind_file(kind),
            self._colours[name],
            kind.ports_for(part.values) if kind else (),
            display_units.figure(*size) if size else label,
            figure,
            self._stale,
            part.values.get("enabled") is not False,
            min((problem.severity for problem in problems), default=""),
        )
        return face, "\n".join(filter(None, [f"{name} ({label})", meaning, *map(str, problems)]))

    def wire(self, index: int) -> tuple[Look, str]:
        wire, joint = self._design.wires[index], self._joints[index]
        problems = self._problems[wire_name(self._design, index)]
        lines, width = [str(wire)], 2.0
        if index in self._flows:
            flow, unit = self._flows[index]
            share = flow / self._largest[unit] if flow > 0 else 0.0
            width = THINNEST + (THICKEST - THINNEST) * math.sqrt(share)
            when = f" at {self._step.time}" if self._step else ""
            lines.append(f"Carried {display_units.figure(flow, unit)}{when}")
        look = Look(
            joint.outlet.carrier if joint else "",
            width,
            joint is None or any(problem.severity == "error" for problem in problems),
            "when" in wire.values,
            _priority(wire.values.get("give_priority")),
            _priority(wire.values.get("take_priority")),
            idle=bool(self._step) and index in self._flows and self._flows[index][0] <= 0,
        )
        return look, "\n".join([*lines, *(problem.message for problem in problems)])

    def _headline(self, name: str, total: str) -> tuple[str, str]:
        if self._step and name in self._step.readings:
            rate, unit, word = self._step.readings[name]
            reading = f"{display_units.figure(rate, unit)} {word}"
            return reading, f"{reading} at {self._step.time}"
        path = f"{name}.{total}"
        if not self._outcome or path not in self._outcome.result.total_units:
            return "", ""
        result = self._outcome.result
        value, unit = result[path], result.total_units[path]
        if unit == "kWh" and value is not None and abs(value) >= 10_000:
            value, unit = value / 1000, "MWh"
        figure = display_units.figure(value, unit, self._document.currency)
        word = "met" if total.startswith("reliability") else total.replace("_", " ")
        # The word is dropped where it would not fit; the tooltip always has it.
        return f"{figure} {word}" if len(figure + word) < 19 else figure, f"{figure} {word}"

    def _wire_flows(self) -> dict[int, tuple[float, str]]:
        if not self._outcome or self._outcome.design.wires != self._design.wires:
            return {}
        if self._step:
            return {index: (each.value, each.unit) for index, each in self._step.wires.items()}
        carried = self._outcome.result.summary["wires"]
        return {
            index: (carried[index]["flow"] or 0.0, CARRIERS[joint.outlet.carrier].amount)
            for index, joint in enumerate(self._joints)
            if joint
        }


def _priority(raw: object) -> str:
    if raw is None:
        return ""
    return f"{raw:g}" if isinstance(raw, int | float) else "ƒ"
