"""The mathematics that needs no engine: rings, primes and one Cooley-Tukey."""
