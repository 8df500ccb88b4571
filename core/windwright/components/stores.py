"""What all stores have in common."""

from typing import Any, ClassVar

from windwright.components.ageing import Ageing
from windwright.components.base import IN, OUT, Model, limit
from windwright.components.context import Context
from windwright.components.outputs import Extreme, Outputs, Sum, figure, flow, state
from windwright.components.primitives import Store
from windwright.design.expression import maximum, minimum
from windwright.design.schema import SHARE, Flag, Number, OptionalNumber
from windwright.records.series import Varying

OPERATION = "Operation"
MONTH_HOURS = 30 * 24


class Storage(Ageing):
    """Holds energy or water between steps. Fills are shares of the whole capacity."""

    family = "Storage"
    ports = (IN, OUT)
    headline = "discharged"
    outputs: ClassVar[Outputs] = (
        state("level", "What it holds as the step begins", "{amount}"),
        state("fill", "That level as a share of its capacity", "%"),
        flow("charged", "Taken in at its port"),
        flow("discharged", "Given out at its port"),
        flow("losses", "Lost in charging, discharging and standing"),
        flow("standing_loss", "The part of the losses that comes from standing"),
        figure("final_level", "What it holds when the run ends", "{amount}"),
        figure("lowest_level", "The least that it held", "{amount}"),
        figure("highest_level", "The most that it held", "{amount}"),
        figure("cycles", "Charged plus discharged, over twice its capacity"),
        figure("round_trip", "Out over in, through the converters that serve it alone", "%"),
        figure("backup_fill", "The fill up to which backups and other stores charge it", "%"),
    )

    min_fill = Number(
        "It gives nothing below this", "", SHARE, default=0.0, label="Minimum fill", group=OPERATION
    )
    initial_fill = Number("When the run begins", "", SHARE, default=0.5, group=OPERATION)
    backup_fill = OptionalNumber(
        "The grid, a running generator or another store charges it only below this",
        "",
        SHARE,
        group=OPERATION,
        unset="full if wired directly, else empty",
    )
    standing_losses = Flag(
        "Turn off to see it lose nothing while it stands", default=True, group="More"
    )

    @property
    def lowest_fill(self) -> float:
        """The share of its capacity that it never gives."""
        return self.min_fill

    def values_for(self, capacity: float) -> dict[str, float]:
        """The parameters that give it this capacity when new, in the way that it is sized now."""
        return {"capacity": capacity}

    def store(
        self,
        context: Context,
        capacity: float,
        charge_limit: float | Varying | None = None,
        discharge_limit: float | Varying | None = None,
        **more: Any,
    ) -> Store:
        settings = {"minimum": self.lowest_fill * capacity, "initial": self.initial_fill * capacity}
        left = self.age_factor
        levels: dict[str, Any] = {n: more.pop(n, level) * left for n, level in settings.items()}
        return Store(
            "in",
            "out",
            capacity * left,
            charge_limit=limit(context.series(charge_limit)),
            discharge_limit=limit(context.series(discharge_limit)),
            backup_fill=self.backup_fill,
            **levels,
            **more,
        )

    def store_model(self, context: Context, store: Store) -> Model:
        if not self.standing_losses:
            store.keep_share(1.0)
        standing_loss = store.standing_loss / context.step_hours
        closing = store.level.next
        return Model(
            [store],
            {
                "level": store.level,
                "fill": store.fill,
                "charged": store.charged,
                "discharged": store.discharged,
                "losses": store.conversion_loss + standing_loss,
                "standing_loss": standing_loss,
                "final_level": Extreme(closing, "last"),
                "lowest_level": Extreme(minimum(store.level, closing), "lowest"),
                "highest_level": Extreme(maximum(store.level, closing), "highest"),
                "cycles": Sum((store.charged + store.discharged) * (store.per_capacity / 2)),
            },
        )


def kept_share(monthly_loss: float, hours: float) -> float:
    """What is left of a store that loses a share in 30 days. It compounds, whatever the step."""
    return float((1 - monthly_loss) ** (hours / MONTH_HOURS))


def leak(store: Store, monthly_loss: float, hours: float) -> None:
    store.keep_share(kept_share(monthly_loss, hours))
