"""Algorithms on polynomials and power series: arrays of ring elements, lowest term first."""
