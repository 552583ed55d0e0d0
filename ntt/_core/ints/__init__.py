"""Quotients and inverses of single ints, on `product.ints`. Rings and users share them."""
