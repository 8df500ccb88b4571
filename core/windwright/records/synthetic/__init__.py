"""Weather and loads that are made from a few numbers, seeded and of any length."""

# Importing a form registers it.
from windwright.records.synthetic import wind, sun, temperature, appliances  # noqa: F401  # isort: skip
