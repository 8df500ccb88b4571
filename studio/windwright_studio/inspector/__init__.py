"""Edits the selection, the site, the run and the economics, from their schemas."""
