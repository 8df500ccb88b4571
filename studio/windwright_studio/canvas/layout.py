"""Where nodes go."""

from windwright.design.layout import *  # noqa: F403
