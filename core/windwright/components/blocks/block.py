"""What all blocks have in common."""

from typing import ClassVar

from windwright.components.base import Component, Model, Values
from windwright.components.context import Context
from windwright.components.outputs import Extreme, Outputs, Ratio, figure, state
from windwright.design.expression import Quantity, maximum, minimum
from windwright.design.schema import ANY
from windwright.records.series import Series


def signal(help: str, default: float = 0.0, label: str = "") -> Series:
    """A parameter that is usually a formula."""
    return Series(help, "", ANY, default=default, label=label)


class Block(Component):
    family = "Logic"
    headline = "mean"
    outputs: ClassVar[Outputs] = (
        state("value", "What its bare name means in a formula"),
        figure("mean", "Of its value over the run"),
        figure("lowest", "Its least value"),
        figure("highest", "Its greatest value"),
        figure("final", "Its value when the run ends"),
    )

    def block_model(
        self, context: Context, value: Quantity, closing: Quantity | None = None
    ) -> Model:
        """``closing`` is the value after the step, for a block that holds a state."""
        checked = context.checked(value, "value")
        last = checked if closing is None else context.checked(closing, "value")
        values: Values = {
            "value": checked,
            "mean": Ratio(checked),
            "lowest": Extreme(minimum(checked, last), "lowest"),
            "highest": Extreme(maximum(checked, last), "highest"),
            "final": Extreme(last, "last"),
        }
        return Model([], values)
