"""Where a pattern matches, with ? for any character: python wildcards.py TEXT PATTERN."""

import sys

import numpy as np

import ntt


def matches(text: str, pattern: str) -> list[int]:
    """With ? as 0, the sum of p * (p - t)^2 over the pattern is 0 exactly where it matches."""
    if not 0 < len(pattern) <= len(text):
        return []
    t = np.array([ord(c) + 1 for c in text])
    p = np.array([0 if c == "?" else ord(c) + 1 for c in pattern])
    squares = ntt.correlate(t**2, p, mode="valid", dtype=object)
    products = ntt.correlate(t, p**2, mode="valid", dtype=object)
    return np.flatnonzero(squares - 2 * products + sum((p**3).tolist()) == 0).tolist()


if __name__ == "__main__":
    print(matches(*sys.argv[1:] or ["abracadabra", "a?a"]))
