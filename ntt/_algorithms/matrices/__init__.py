"""Matrices of polynomials, as arrays whose last three axes are row, column and term."""
