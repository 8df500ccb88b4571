"""Windwright."""
