import numpy as np

from ntt import io, series

P = 998244353
data = io.read_ints("-")
n = data[1] + 1
counts = np.bincount(data[2:], minlength=n) * np.arange(n)
slope = np.zeros(n, int)  # x times the derivative of the sum of log(1 + x^s)
for j in range(1, n):
    slope[j::j] += counts[1 : (n - 1) // j + 1] * (1 if j % 2 else -1)
io.write_ints(series.exp(series.integral(slope[1:], P), n, P)[1:], "-")
