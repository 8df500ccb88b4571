"""The manual, shown with no network."""
