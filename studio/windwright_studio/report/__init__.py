"""Reports and exports in the studio."""
