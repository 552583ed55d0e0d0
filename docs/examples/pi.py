"""Digits of pi, from the Chudnovsky series by binary splitting: python pi.py [DIGITS]."""

import sys

from ntt import integers, multiply

GUARD_DIGITS = 30


def split(first: int, end: int) -> tuple[int, int, int]:
    """(P, Q, T): terms first..end sum to T / Q, and scale the later terms by P / Q."""
    if end - first == 1:
        k = first
        p = -(6 * k - 5) * (2 * k - 1) * (6 * k - 1) if k else 1
        return p, k**3 * 640320**3 // 24 if k else 1, p * (13591409 + 545140134 * k)
    middle = (first + end) // 2
    (p, q, t), (p2, q2, t2) = split(first, middle), split(middle, end)
    return multiply(p, p2), multiply(q, q2), multiply(t, q2) + multiply(p, t2)


def pi(digits: int) -> str:
    places = digits + GUARD_DIGITS
    _, q, t = split(0, places // 14 + 2)  # each term adds more than 14 digits
    root = integers.isqrt(10005 * integers.power(10, 2 * places))
    text = integers.to_decimal(integers.divmod(multiply(426880 * root, q), t)[0])
    return f"{text[0]}.{text[1 : digits + 1]}"


if __name__ == "__main__":
    print(pi(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000))
