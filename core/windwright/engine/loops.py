"""Refuses a loop of wires that would give back more than was put in."""

import math
from typing import TypeVar

from windwright.components.primitives import Converter, Store
from windwright.engine.circuit import Circuit
from windwright.engine.network import Node
from windwright.errors import Problem

N = TypeVar("N")


def energy_loop(circuit: Circuit) -> Problem | None:
    if not any(isinstance(each, Converter) and each.best_gain > 1 for each in circuit.passers):
        return None
    edges: list[tuple[Node, Node, float]] = [
        (link.source, link.target, 1.0)
        for link in circuit.network.links
        if link.give_priority != 0 and link.take_priority != 0
    ]
    for passage, part in zip(circuit.network.passages, circuit.passers, strict=True):
        gain = part.best_gain if isinstance(part, Converter) else 1.0
        if isinstance(part, Store):
            gain = part.charge_efficiency * part.discharge_efficiency
        edges.append(
            ((passage.component, passage.inlet), (passage.component, passage.outlet), gain)
        )
    loop = _gaining_loop([edge for edge in edges if edge[2] > 0])
    if not loop:
        return None
    names = list(dict.fromkeys(name for name, _ in loop))
    return Problem(
        f"the loop {' → '.join([*names, names[0]])} would give back more than it takes, which "
        "makes energy from nothing; check its efficiencies and heads",
        names[0],
    )


def _gaining_loop(edges: list[tuple[N, N, float]]) -> list[N]:
    """A cycle whose gains multiply to more than 1, by Bellman and Ford's method."""
    best = {node: 0.0 for edge in edges for node in edge[:2]}
    before: dict[N, N] = {}
    raised: list[N] = []
    for _ in best:
        raised = []
        for source, target, gain in edges:
            if (reached := best[source] + math.log(gain)) > best[target] + 1e-9:
                best[target], before[target] = reached, source
                raised.append(target)
        if not raised:
            break
    if not raised:
        return []
    trail = [raised[-1]]
    while before[trail[-1]] not in trail:
        trail.append(before[trail[-1]])
    return trail[trail.index(before[trail[-1]]) :][::-1]
