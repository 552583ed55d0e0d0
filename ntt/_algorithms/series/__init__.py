"""Algorithms on power series, over any ring."""
