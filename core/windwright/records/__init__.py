"""Time series: the clock, resampling, synthesis and the readers of users' files."""

# Importing a form registers it. A table takes the first form that has one of its keys.
from windwright.records import series, stored, profile, synthetic, tariff  # noqa: F401  # isort: skip
