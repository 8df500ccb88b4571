"""What a design costs: over the project's life, by year and by month, and per kWh or m³."""

from windwright.results.costs.book import COST_TYPES
from windwright.results.costs.costing import Costing

__all__ = ["COST_TYPES", "Costing"]
