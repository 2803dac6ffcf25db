"""Drives a run of any kind: answers its requests with the user's functions."""
