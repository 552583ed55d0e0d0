"""Floating point: the complex backend, and the exact arithmetic that checks such results."""
