"""(3x^2 + 2x - 1)(5x - 2) the way every fast product works: evaluate, multiply, interpolate."""

import ntt
from ntt import Poly

MOD = 97
p, q = Poly([-1, 2, 3], MOD), Poly([-2, 5], MOD)

# A product of degree 3 is fixed by four values. At the roots of unity, they are the transform.
root = ntt.primes.root_of_unity(4, MOD)
points = [pow(root, k, MOD) for k in range(4)]
assert p(points) == ntt.ntt(p.coeffs, MOD, n=4)

values = [x * y % MOD for x, y in zip(p(points), q(points))]
product = Poly.interpolate(points, values, MOD)
assert product.coeffs == ntt.intt(values, MOD)

print([c - MOD if c > MOD // 2 else c for c in product.coeffs])
