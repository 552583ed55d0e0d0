"""The lowest layer: arguments, limits, cutoffs, and the mathematics that needs no engine."""
