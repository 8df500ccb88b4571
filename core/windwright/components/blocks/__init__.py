"""Blocks: signals with no ports, which formulas read by name."""

from windwright.components.blocks import dynamics, functions, inputs, logic  # noqa: F401
