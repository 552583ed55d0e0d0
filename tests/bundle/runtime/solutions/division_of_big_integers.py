import sys

from ntt.integers import divmod, from_decimal, to_decimal

numbers = [*map(from_decimal, sys.stdin.read().split()[1:])]
results = map(divmod, numbers[::2], numbers[1::2])
print("\n".join(f"{to_decimal(quotient)} {to_decimal(rest)}" for quotient, rest in results))
