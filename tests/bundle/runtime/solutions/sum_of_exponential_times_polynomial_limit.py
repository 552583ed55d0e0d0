import numpy as np

from ntt import modular

P = 998244353
r, d = map(int, input().split())
# The sum of r^i * i^d * x^i is a polynomial of degree d over (1 - r*x)^(d + 1). Put x = 1.
weights = modular.binomial(d + 1, np.arange(d + 1), P)
weights = modular.multiply(weights, modular.powers(-r, d + 1, P, dtype=int), P)
terms = modular.power(np.arange(d + 1), d, P)
sums = modular.multiply(terms, modular.powers(r, d + 1, P, dtype=int), P).cumsum()
print(modular.dot(sums, weights[::-1], P) * pow(1 - r, -d - 1, P) % P)
