"""How long the seeded tests run. ``WINDWRIGHT_EFFORT=50 pytest tests/robustness`` tries 50 times more."""

import os

EFFORT = int(os.environ.get("WINDWRIGHT_EFFORT", "1"))


def seeds(count):
    return range(count * EFFORT)
