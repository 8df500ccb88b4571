"""Totals, reliability and costs of a run."""
