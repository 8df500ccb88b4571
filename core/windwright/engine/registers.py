"""Gives each expression that the kernel needs a slot, and compiles those that it must work out."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any

from windwright.components.signals import Alias, Checked, Flow, Memory, Relaxation, Slot
from windwright.design.expression import Expression, Lookup, Lookup2D, Operation, Quantity, in_order
from windwright.design.schema import LARGEST
from windwright.engine.kernel.tables import OPCODES

Instruction = tuple[int, int, int, int, int]


class Stage(IntEnum):
    """When a value is known."""

    AHEAD = 0
    """Before the run, so numpy works it out for a whole chunk."""
    OPENING = 1
    """As the step begins."""
    CLOSING = 2
    """Once the step's flows are decided."""


_AHEAD = Stage.AHEAD
_LEAF_STAGES = {Memory: Stage.OPENING, Slot: Stage.CLOSING, Flow: Stage.CLOSING}


class Registers:
    def __init__(self, flows: Sequence[Flow], others: Sequence[Slot]) -> None:
        self.slots: dict[Quantity, int] = {slot: i for i, slot in enumerate([*flows, *others])}
        self.flow_count, self.summed_count = len(flows), len(self.slots)
        self.values = [0.0] * self.summed_count
        self.inputs: list[Expression] = []
        self.programs: dict[Stage, list[Instruction]] = {Stage.OPENING: [], Stage.CLOSING: []}
        self.on_demand: list[Instruction] = []
        self._fleeting: list[tuple[dict[Any, int], Any]] | None = None
        self.checks: dict[int, Checked] = {}
        """By the slot of the checked value."""
        self.copies: list[tuple[int, int]] = []
        """The (source, target) slots by which memories move on at a step's end."""
        self._emitted: dict[tuple[str, int, int, int], int] = {}
        self._memories: list[Memory] = []
        self._stages: dict[Quantity, Stage] = dict.fromkeys(self.slots, Stage.CLOSING)

    def stage(self, quantity: Quantity) -> Stage:
        if not isinstance(quantity, Expression):
            return Stage.AHEAD
        stages = self._stages
        if quantity not in stages:
            for node in in_order([quantity], stages.__contains__):
                if node not in stages:
                    stage = _LEAF_STAGES.get(type(node), _AHEAD)
                    for argument in node.arguments:
                        if (later := stages.get(argument, stage)) > stage:
                            stage = later
                    stages[node] = stage
        return stages[quantity]

    def slot(self, quantity: Quantity) -> int:
        """Where the kernel finds a quantity's value."""
        if (found := self.slots.get(quantity)) is not None:
            return found
        if not isinstance(quantity, Expression):
            self.slots[quantity] = self.allocate([float(quantity)])
            return self.slots[quantity]
        self.stage(quantity)
        for node in in_order([quantity], self._is_leaf):
            if node not in self.slots:
                self.slots[node] = self._place(node)
                if self._fleeting is not None and node.arguments and self._stages[node]:
                    self._fleeting.append((self.slots, node))
        return self.slots[quantity]

    def deferred(self, quantities: Sequence[Quantity]) -> tuple[list[int], int, int]:
        """Slots that hold their values only once a stretch of ``on_demand`` has been run.

        Gives the slots, and where that stretch begins and ends. Nothing else may rely on what it
        works out, since it does not run in every step.
        """
        first, self._fleeting = len(self.on_demand), []
        slots = [self.slot(quantity) for quantity in quantities]
        for memo, key in self._fleeting:
            del memo[key]
        self._fleeting = None
        return slots, first, len(self.on_demand)

    def allocate(self, values: Sequence[float]) -> int:
        self.values += values
        return len(self.values) - len(values)

    def compile_memories(self) -> None:
        """Compile the next value of every memory that has a slot so far."""
        while self._memories:  # Compiling one may bring in more.
            memory = self._memories.pop()
            source = self.slot(memory.next)
            if self.stage(memory.next) is Stage.OPENING:
                # It may be another memory, which must be read before any is overwritten.
                source = self._emit(Stage.OPENING, "copy", source)
            self.copies.append((source, self.slots[memory]))

    def _is_leaf(self, node: Expression) -> bool:
        return node in self.slots or self._stages[node] is _AHEAD

    def _place(self, node: Expression) -> int:
        stage = self._stages[node]
        if stage is _AHEAD:
            self.inputs.append(node)
            return self.allocate([0.0])
        if isinstance(node, Memory):
            self._memories.append(node)
            return self.allocate([node.initial])
        arguments = [self.slot(argument) for argument in node.arguments]
        match node:
            case Operation():
                return self._emit(stage, node.name, *arguments)
            case Lookup():
                table = self.allocate([len(node.xs), *node.xs, *node.ys])
                return self._emit(stage, "table", arguments[0], 0, table)
            case Lookup2D():
                axes = [len(node.xs), *node.xs, len(node.ys), *node.ys]
                return self._emit(
                    stage,
                    "grid",
                    arguments[0],
                    arguments[1],
                    self.allocate([*axes, *node.values.flat]),
                )
            case Relaxation():
                table = self.allocate([len(node.xs), *node.xs, *node.ys, node.time])
                return self._emit(stage, "relax", arguments[0], arguments[1], table)
            case Checked():
                low, high, above = node.allowed
                low = math.nextafter(low, math.inf) if above else max(low, -LARGEST)
                bounds = self.slot(low), self.slot(min(high, LARGEST))
                slot = self._emit(stage, "check", arguments[0], *bounds)
                self.checks[slot] = node
                return slot
            case Alias():
                return arguments[0]
        raise TypeError(f"{node!r} belongs to no primitive of this design")

    def _emit(self, stage: Stage, operation: str, a: int, b: int = 0, c: int = 0) -> int:
        if operation != "check" and (same := self._emitted.get((operation, a, b, c))):
            return same
        result = self._emitted[operation, a, b, c] = self.allocate([0.0])
        program = self.programs[stage]
        if self._fleeting is not None:
            program = self.on_demand
            self._fleeting.append((self._emitted, (operation, a, b, c)))
        program.append((OPCODES[operation], result, a, b, c))
        return result
