import sys

import ntt

numbers = [int(word, 16) for word in sys.stdin.read().split()[1:]]
print("\n".join(f"{product:X}" for product in map(ntt.multiply, numbers[::2], numbers[1::2])))
