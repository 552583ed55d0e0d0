"""Products, quotients and inverses of single ints: the one stack that rings and users share."""
