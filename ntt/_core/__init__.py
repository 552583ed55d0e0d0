"""Rings, the storage of their elements, and the plans by which they multiply."""
