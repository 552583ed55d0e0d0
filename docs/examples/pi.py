"""Digits of pi, from the Chudnovsky series by binary splitting: python pi.py [DIGITS]."""

import sys

from progress import progress

from ntt.integers import Integer, isqrt

GUARD_DIGITS = 30
MOST_PARTS = 256  # of the series, to show progress by

Sums = tuple[int, int, int]


def split(first: int, end: int) -> Sums:
    """(P, Q, T): terms first..end sum to T / Q, and scale the later terms by P / Q."""
    if end - first == 1:
        k = first
        p = Integer(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1) if k else 1)
        q = Integer(k**3 * 640320**3 // 24 if k else 1)
        return p, q, p * (13591409 + 545140134 * k)
    middle = (first + end) // 2
    return merge(split(first, middle), split(middle, end))


def merge(earlier: Sums, later: Sums) -> Sums:
    p, q, t = earlier
    p2, q2, t2 = later
    return p * p2, q * q2, t * q2 + p * t2


def series(terms: int) -> Sums:
    """The same as split(0, terms)."""
    count = MOST_PARTS if terms >= MOST_PARTS else 1
    ends = [terms * i // count for i in range(count + 1)]
    parts = [split(ends[i], ends[i + 1]) for i in progress(range(count), "summing")]
    while len(parts) > 1:
        pairs = progress(range(0, len(parts), 2), f"merging {len(parts)} parts")
        parts = [merge(parts[i], parts[i + 1]) for i in pairs]
    return parts[0]


def pi(digits: int) -> str:
    places = digits + GUARD_DIGITS
    q, t = series(places // 14 + 2)[1:]  # each term adds more than 14 digits
    steps = [lambda x: 10005 * x ** (2 * places), isqrt, lambda x: 426880 * x * q // t, str]
    value = Integer(10)
    for step in progress(steps, "power, root, quotient and text"):
        value = step(value)
    return f"{value[0]}.{value[1 : digits + 1]}"


if __name__ == "__main__":
    print(pi(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000))
