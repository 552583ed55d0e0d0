import numpy as np

from ntt import convolve, io, modular, primes

P = 998244353
data = io.read_ints("-")
p, (a, b) = int(data[0]), data[1:].reshape(2, -1)
order = modular.powers(primes.primitive_root(p), p - 1, p, dtype=int)
c = np.zeros(p, int)
c[order] = convolve(a[order], b[order], P, mode="cyclic")
c[0] = (modular.dot(a[0], b, P) + modular.dot(a[1:], b[0], P)) % P
io.write_ints(c, "-")
