"""Integers to test with."""

import random

from hypothesis import strategies as st


def number(bits, seed=0):
    return random.Random(f"{bits} {seed}").getrandbits(bits) | 1 << bits >> 1


def numbers(most_bits):
    """Random, all-ones and one-bit numbers of both signs."""
    return st.builds(
        lambda bits, kind, sign: sign * (number(bits), 2**bits - 1, 2**bits)[kind],
        st.integers(0, 200) | st.integers(0, most_bits),
        st.integers(0, 2),
        st.sampled_from([1, -1]),
    )


def extremes(bits):
    """All ones, alternating bits, alternating limbs, and the least number of that size."""
    ones = 2**bits - 1
    return [ones, ones // 3 * 2 | 1 << bits - 1, ones - (ones // (2**64 + 1) >> 64), 1 << bits - 1]
