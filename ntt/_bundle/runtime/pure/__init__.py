"""The public functions of a bundle that has the standard library alone."""
