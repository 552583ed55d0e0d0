import sys

import numpy as np

from ntt import correlate

s, t = (np.frombuffer(word, np.uint8).astype(int) for word in sys.stdin.buffer.read().split())
s, t = ((x - 96) * (x > 96) for x in (s, t))
# The sum of s * t * (s - t)^2 is 0 exactly at a match.
rows = correlate(np.array([s**3, -2 * s**2, s]), np.array([t, t**2, t**3]), mode="valid", axes=1)
print(((rows.sum(axis=0) == 0) + np.uint8(48)).tobytes().decode())
