"""Products of plain lists and ints, with the standard library alone."""
