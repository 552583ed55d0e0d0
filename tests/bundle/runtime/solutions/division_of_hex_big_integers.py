import sys

from ntt.integers import divmod

numbers = [int(word, 16) for word in sys.stdin.read().split()[1:]]
results = map(divmod, numbers[::2], numbers[1::2])
print("\n".join(f"{quotient:X} {rest:X}" for quotient, rest in results))
