from ntt import Poly, io

P = 998244353
data = io.read_ints("-")
f, g = Poly(data[2 : 2 + data[0]], P), Poly(data[2 + data[0] :], P)
try:
    h = pow(f, -1, g)
    print(h.degree + 1)
    io.write_ints(h, "-")
except ZeroDivisionError:
    print(-1)
