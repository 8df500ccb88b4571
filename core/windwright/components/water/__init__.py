"""Water: where it comes from, what lifts it, what holds it and who wants it."""

from windwright.components.water import (  # noqa: F401
    demand,
    machines,
    pipes,
    sources,
    tanks,
    windpump,
)
