"""The benchmark of many small fits in one call."""
