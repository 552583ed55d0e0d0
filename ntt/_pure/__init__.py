"""The part of the library that a bundle can offer with the standard library alone."""
