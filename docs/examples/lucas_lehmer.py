"""Whether 2^p - 1 is prime, for an odd prime p: python lucas_lehmer.py [P]."""

import sys

import ntt


def is_mersenne_prime(p: int) -> bool:
    mersenne, s = (1 << p) - 1, 4
    for _ in range(p - 2):
        s = ntt.multiply(s, s) - 2
        while s >> p:  # 2^p is 1, so the high bits are added to the low ones
            s = (s & mersenne) + (s >> p)
    return s % mersenne == 0


if __name__ == "__main__":
    exponent = int(sys.argv[1]) if len(sys.argv) > 1 else 86243
    print(f"2^{exponent} - 1 is {'prime' if is_mersenne_prime(exponent) else 'composite'}")
