"""Whether 2^p - 1 is prime, for an odd prime p: python lucas_lehmer.py [P]."""

import sys

from progress import progress

from ntt.integers import Modulus


def is_mersenne_prime(p: int) -> bool:
    mersenne, s = Modulus(2**p - 1), 4
    for _ in progress(range(p - 2), "squaring"):
        s = mersenne.multiply(s, s) - 2
    return mersenne.reduce(s) == 0


if __name__ == "__main__":
    exponent = int(sys.argv[1]) if len(sys.argv) > 1 else 86243
    print(f"2^{exponent} - 1 is {'prime' if is_mersenne_prime(exponent) else 'composite'}")
