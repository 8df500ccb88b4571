"""The library of components, one module per family."""
