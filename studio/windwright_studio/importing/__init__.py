"""Brings a user's data file into the design, once they have seen how it is read."""
