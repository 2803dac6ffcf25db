"""The benchmark of how often 95% intervals and bands hold the truth."""
