"""What changes from year to year: loads grow, and sources and stores age."""

from windwright.components.base import Equipment
from windwright.design.economics import LATER_YEARS
from windwright.design.schema import Number, Range
from windwright.errors import BadValueError

MOST_GROWTH = 1_000_000


class Changing(Equipment):
    """Equipment that changes by a steady share each year. Later years are runs at a later age."""

    age = Number(
        "Years of growth or ageing that it already has. It is still costed as new",
        "year",
        Range(0, 1000),
        default=0.0,
        group=LATER_YEARS,
    )

    @property
    def yearly_change(self) -> float:
        raise NotImplementedError

    @property
    def age_factor(self) -> float:
        factor = float((1 + self.yearly_change) ** self.age)
        if factor > MOST_GROWTH:
            raise BadValueError(f"it has grown more than {MOST_GROWTH:,} times; lower its growth")
        return factor

    def age_after(self, years: float, life: float | None) -> float:
        """Its age so many years into the project, if it is replaced after each ``life``."""
        return self.age + years


class Growing(Changing):
    growth = Number(
        "The yearly rise in its demand", "", Range(-0.5, 0.5), default=0.0, group=LATER_YEARS
    )

    @property
    def yearly_change(self) -> float:
        return self.growth


class Ageing(Changing):
    ageing = Number(
        "The share of a source's output, or a store's capacity, lost each year until replaced",
        "",
        Range(0, 0.5),
        default=0.0,
        group=LATER_YEARS,
    )

    @property
    def yearly_change(self) -> float:
        return -self.ageing

    def age_after(self, years: float, life: float | None) -> float:
        if life is None or (lives := (years + 1e-9) // life) < 1:
            return self.age + years
        return max(0.0, years - lives * life)
