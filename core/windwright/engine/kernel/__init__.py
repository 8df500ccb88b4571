"""The compiled step loop. Only ``tables`` and ``loader`` can be imported without loading numba."""
