"""Design files and project files."""
