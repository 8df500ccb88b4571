"""Blocks whose value follows from their inputs at once."""

from windwright.components.base import Model
from windwright.components.blocks.block import Block, signal
from windwright.components.context import Context
from windwright.design.expression import clip, lookup, lookup_2d
from windwright.design.schema import ANY, Axis, Curve, Surface


class FormulaBlock(Block):
    """A named value: a number, a series or a formula."""

    kind = "formula"
    label = "Formula"
    starter = {"value": "= hour"}

    value = signal("A number, a series or a formula")

    def build(self, context: Context) -> Model:
        return self.block_model(context, context.series(self.value))


class Saturation(Block):
    """Holds its input between two limits."""

    kind = "saturation"
    label = "Saturation"
    starter = {"input": "= hour", "low": 6, "high": 18}

    input = signal("The value to hold")
    low = signal("The lower limit")
    high = signal("The upper limit, which wins if they cross", 1.0)

    def build(self, context: Context) -> Model:
        value, low, high = (context.series(each) for each in (self.input, self.low, self.high))
        return self.block_model(context, clip(value, low, high))


class TableBlock(Block):
    """Looks its input up in a table: linear between points, and level beyond its ends."""

    kind = "table"
    label = "Table"
    starter = {"input": "= hour", "points": [[0, 0.4], [6, 1], [18, 1], [24, 0.4]]}

    input = signal("The value to look up")
    points = Curve(
        "Its value at each input", Axis("Input", "", ANY), Axis("Value", "", ANY), unset="0"
    )

    def build(self, context: Context) -> Model:
        x = context.series(self.input)
        return self.block_model(context, 0.0 if self.points is None else lookup(x, *self.points))


class Table2D(Block):
    """Looks two inputs up in a table: linear between points, and level beyond its edges."""

    kind = "table_2d"
    label = "2-D table"
    starter = {
        "x": "= hour",
        "y": "= month",
        "table": {"x": [0, 12, 24], "y": [1, 12], "values": [[0, 0], [1, 2], [0, 0]]},
    }

    x = signal("Picks the row")
    y = signal("Picks the column")
    table = Surface(
        "A row of values for each x",
        Axis("x", "", ANY),
        Axis("y", "", ANY),
        Axis("Value", "", ANY),
        unset="0",
    )

    def build(self, context: Context) -> Model:
        x, y = context.series(self.x), context.series(self.y)
        return self.block_model(context, lookup_2d(x, y, *self.table) if self.table else 0.0)
