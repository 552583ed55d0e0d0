import numpy as np

from ntt import io, modular, series

P = 998244353
n = int(input()) + 1
_, inverses = modular.factorials(n, P, dtype=int)
a = modular.multiply(modular.power(np.arange(n), n - 1, P), inverses, P)
io.write_ints(series.divide(a, inverses, n, P), "-")
