"""Convolution and transforms: read the input, bound the result, plan, recombine."""
