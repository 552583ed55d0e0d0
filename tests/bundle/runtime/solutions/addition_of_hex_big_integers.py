import sys

from ntt.integers import Integer

numbers = [Integer(word, 16) for word in sys.stdin.read().split()[1:]]
print("\n".join(f"{x + y:X}" for x, y in zip(numbers[::2], numbers[1::2])))
