from ntt import Poly, io

P = 998244353
roots = Poly(io.read_ints("-")[1:], P).roots()
print(len(roots))
print(*roots)
