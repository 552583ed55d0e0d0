"""The algorithms. Each takes a ring, or for single ints an engine, and checks no arguments."""
