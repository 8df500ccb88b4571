"""The Windwright desktop studio."""
