"""Algorithms on polynomials, over any ring."""
