import numpy as np

from ntt import Poly, io, modular

P = 998244353
data = io.read_ints("-")
n, a, r = data[:3]
points = modular.multiply(a, modular.powers(r, n, P, dtype=int), P)
f = Poly.interpolate(points, data[3:], P)
io.write_ints(np.pad(f, (0, n - 1 - f.degree)), "-")
