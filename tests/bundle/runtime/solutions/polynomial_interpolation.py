import numpy as np

from ntt import Poly, io

P = 998244353
xs, ys = io.read_ints("-")[1:].reshape(2, -1)
n, f = len(xs), Poly.interpolate(xs, ys, P)
io.write_ints(np.pad(f, (0, n - 1 - f.degree)), "-")
