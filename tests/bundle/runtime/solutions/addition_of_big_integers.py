import sys

from ntt.integers import from_decimal, to_decimal

numbers = [*map(from_decimal, sys.stdin.read().split()[1:])]
print("\n".join(to_decimal(x + y) for x, y in zip(numbers[::2], numbers[1::2])))
