import numpy as np

from ntt import Poly, bitwise, io

P = 998244353
data = io.read_ints("-")
n = int(data[0])
independent = np.zeros(2**n, int)
independent[1 << data[2::2] | 1 << data[3::2]] = 1
independent = bitwise.zeta(independent) == 0
values = bitwise.power_projection(independent, np.arange(2**n) == 2**n - 1, n + 1, P)
f = Poly.interpolate(range(n + 1), values, P)
print(*(f[i] for i in range(n + 1)))
