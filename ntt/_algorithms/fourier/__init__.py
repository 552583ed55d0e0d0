"""Transforms of any length along any axis, and the products that wrap around."""
