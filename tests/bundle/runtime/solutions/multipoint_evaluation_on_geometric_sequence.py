from ntt import Poly, io, modular

P = 998244353
data = io.read_ints("-")
_, m, a, r = data[:4]
points = modular.multiply(a, modular.powers(r, m, P, dtype=int), P)
io.write_ints(Poly(data[4:], P)(points), "-")
