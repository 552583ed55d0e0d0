import numpy as np

from ntt import modular, series

P = 998244353
r, d, n = map(int, input().split())
sums = modular.power(np.arange(d + 1), d, P)
sums = modular.multiply(sums, modular.powers(r, d + 1, P, dtype=int), P).cumsum()
if r == 0 or n == 0:
    print(sums[0] if n else 0)
elif r == 1:
    print(series.extrapolate(np.append(0, sums), n, 1, P)[0])
else:  # sums[i] = limit + r^i * (a polynomial in i of degree d)
    weights = modular.multiply(
        modular.binomial(d + 1, np.arange(d + 1), P), modular.powers(-r, d + 1, P, dtype=int), P
    )
    limit = modular.dot(sums, weights[::-1], P) * pow(1 - r, -d - 1, P) % P
    del weights
    sums = modular.multiply(sums - limit, modular.powers(pow(r, -1, P), d + 1, P, dtype=int), P)
    print((limit + pow(r, n - 1, P) * int(series.extrapolate(sums, n - 1, 1, P)[0])) % P)
