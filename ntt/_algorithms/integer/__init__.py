"""Algorithms on large integers, built on their product."""
