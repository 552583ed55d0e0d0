from ntt import Poly, io

P = 998244353
data = io.read_ints("-")
f, g = Poly(data[2 : 2 + data[0]], P), Poly(data[2 + data[0] :], P)
q, r = divmod(f, g)
print(q.degree + 1, r.degree + 1)
io.write_ints(q, "-")
io.write_ints(r, "-")
