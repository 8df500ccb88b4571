"""Design to plan to kernel to chunks of results."""
