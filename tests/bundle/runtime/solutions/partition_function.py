import numpy as np

from ntt import io, series

P = 998244353
n = int(input()) + 1
k = np.arange(-1000, 1001)
pentagonal = k * (3 * k - 1) // 2
euler = np.zeros(pentagonal.max() + 1, int)
euler[pentagonal] = 1 - k % 2 * 2
io.write_ints(series.inverse(euler[:n], n, P), "-")
