"""Algorithms on functions of sets, whose indices are bit masks, over any ring."""
