"""How many cases the seeded tests try. ``WINDWRIGHT_EFFORT=50`` makes it fifty times as many."""

import os

EFFORT = int(os.environ.get("WINDWRIGHT_EFFORT", "1"))


def seeds(count):
    return range(count * EFFORT)
