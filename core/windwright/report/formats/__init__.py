"""The formats that need no Qt. Each writes to an open file."""
