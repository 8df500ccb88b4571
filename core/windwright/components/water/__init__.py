"""Water: where it comes from, what lifts it, what holds it and who wants it."""

from windwright.components.water import demand, sources, tanks  # noqa: F401
