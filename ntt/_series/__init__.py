"""Algorithms on power series, over any domain."""
