import numpy as np

from ntt import Poly, io

P = 998244353
data = io.read_ints("-")
n, f = data[0], Poly(data[2:], P).shift(data[1])
io.write_ints(np.pad(f, (0, n - 1 - f.degree)), "-")
