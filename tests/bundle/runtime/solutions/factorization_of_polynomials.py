from ntt import Poly, io

data = io.read_ints("-")
_, factors = Poly(data[2:], data[1]).factor()
print(len(factors))
for g, multiplicity in factors:
    print(multiplicity, g.degree, *g.coeffs)
