import numpy as np

from ntt import convolve, io, series

P = 998244353
a, points = io.read_ints("-")[1:].reshape(2, -1)
n, size = len(a), 1 << max(len(a) - 1, 0).bit_length()
# b[i] is a divided difference: term n - 1 - i of the reverse of f over (1 - p0*x)...(1 - pi*x).
rows, rights = np.array([np.ones(size, int), -np.resize(points, size)]).T, []
while len(rows) > 1:
    rights.append(rows[1::2])
    rows = convolve(rows[::2], rows[1::2], P, axes=1)
rows = series.divide(np.pad(a, (0, size - n))[::-1], rows[0], size, P)[None]
for right in reversed(rights):
    half = right.shape[1] - 1
    left = convolve(rows, right, P, mode="valid", axes=1)
    rows = np.hstack([left, rows[:, :half]]).reshape(-1, half)
io.write_ints(rows.ravel()[:n], "-")
