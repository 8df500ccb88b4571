"""Hands series on from one run to the next, so that a study need not work them out again.

Each run builds its own expressions. Two stand for the same series if they have the same recipe:
the same operation on the same numbers and series, down to the same records.
"""

from collections.abc import Hashable, Iterable
from typing import Any

from windwright.design.expression import Expression, Quantity, in_order
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock

MOST_VALUES = 8_000_000
"""64 MB. What does not fit is worked out in each run."""


class Shelf:
    """One series, by the clock of each chunk."""

    __slots__ = ("chunks",)

    def __init__(self) -> None:
        self.chunks: dict[Clock, Floats] = {}


class Reuse:
    """What the last run knew ahead. Runs in several threads may share one."""

    def __init__(self) -> None:
        self._last: tuple[Hashable, dict[Hashable, Shelf]] = None, {}

    def shelves(
        self, roots: Iterable[Quantity], clock: Clock, chunk_steps: int
    ) -> dict[Expression, Shelf]:
        """The parts of a run's expressions that the last run had too, and where each is kept.

        Only the largest such parts are given, since nothing within them is then needed.
        """
        steps, last = self._last
        survey = _Survey(last if steps == (clock, chunk_steps) else {})
        wanted = [each for each in roots if isinstance(each, Expression)]
        for node in survey.add(wanted):
            if node not in survey.repeated:
                wanted += [each for each in node.arguments if isinstance(each, Expression)]
        largest = [node for node in dict.fromkeys(wanted) if node in survey.repeated]
        chosen = {node: survey.repeated[node] for node in largest[: MOST_VALUES // clock.count]}
        for shelf in set(survey.repeated.values()).difference(chosen.values()):
            shelf.chunks = {}
        self._last = (clock, chunk_steps), survey.recipes
        return chosen


class _Survey:
    """Finds the shelf of each expression that has a recipe."""

    def __init__(self, last: dict[Hashable, Shelf]) -> None:
        self.recipes: dict[Hashable, Shelf] = {}
        self.repeated: dict[Expression, Shelf] = {}
        self._last = last
        self._shelves: dict[Expression, Shelf | None] = {}

    def add(self, roots: list[Expression]) -> list[Expression]:
        """Gives every node under the roots."""
        nodes = in_order(roots)
        for node in nodes:
            if node not in self._shelves:
                self._shelves[node] = self._shelf(node)
        return nodes

    def _shelf(self, node: Expression) -> Shelf | None:
        if (parts := node.recipe()) is None:
            return None
        key: list[Any] = [type(node)]
        for part in parts:
            if isinstance(part, Expression):
                if part not in self._shelves:
                    self.add([part])
                if (part := self._shelves[part]) is None:
                    return None
            key.append(repr(part) if part == 0 else part)  # 0.0 equals -0.0, but 1 / x differs.
        recipe = tuple(key)
        if (shelf := self._last.get(recipe)) is not None:
            self.repeated[node] = shelf
        return self.recipes.setdefault(recipe, shelf or Shelf())
