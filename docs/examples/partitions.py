"""The number of ways to write N as a sum, exactly: python partitions.py [N]."""

import math
import sys

import ntt


def partition_numbers(count: int) -> list[int]:
    """Their series is 1 over Euler's, which has (-1)^k at each pentagonal number k(3k - 1)/2."""
    euler = [0] * count
    for k in range(-math.isqrt(count), math.isqrt(count) + 1):
        if k * (3 * k - 1) // 2 < count:
            euler[k * (3 * k - 1) // 2] = -1 if k % 2 else 1
    return ntt.series.inverse(euler, count)


if __name__ == "__main__":
    print(partition_numbers(int(sys.argv[1]) + 1 if len(sys.argv) > 1 else 10_001)[-1])
