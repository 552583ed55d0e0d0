"""Three-term arithmetic progressions among the first N primes: python progressions.py [N]."""

import sys

import numpy as np
import sympy

import ntt


def count_progressions(count: int) -> int:
    sympy.sieve.extend_to_no(count)
    primes = np.array(sympy.sieve[1 : count + 1])
    indicator = np.bincount(primes)
    # Term 2q of the square counts the ordered pairs of primes around q, and (q, q) itself.
    pairs = ntt.convolve(indicator, indicator)[2 * primes]
    return int((pairs - 1).sum()) // 2


if __name__ == "__main__":
    print(count_progressions(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000))
