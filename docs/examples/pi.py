"""Digits of pi, from the Chudnovsky series by binary splitting: python pi.py [DIGITS]."""

import sys

from ntt.integers import Integer, isqrt

GUARD_DIGITS = 30


def split(first: int, end: int) -> tuple[int, int, int]:
    """(P, Q, T): terms first..end sum to T / Q, and scale the later terms by P / Q."""
    if end - first == 1:
        k = first
        p = Integer(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1) if k else 1)
        q = Integer(k**3 * 640320**3 // 24 if k else 1)
        return p, q, p * (13591409 + 545140134 * k)
    middle = (first + end) // 2
    (p, q, t), (p2, q2, t2) = split(first, middle), split(middle, end)
    return p * p2, q * q2, t * q2 + p * t2


def pi(digits: int) -> str:
    places = digits + GUARD_DIGITS
    _, q, t = split(0, places // 14 + 2)  # each term adds more than 14 digits
    text = str(426880 * isqrt(10005 * Integer(10) ** (2 * places)) * q // t)
    return f"{text[0]}.{text[1 : digits + 1]}"


if __name__ == "__main__":
    print(pi(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000))
