"""Algorithms on polynomials, over any domain."""
