import sys

import ntt

numbers = sys.stdin.read().split()[1:]
print("\n".join(map(ntt.integers.multiply_decimal, numbers[::2], numbers[1::2])))
