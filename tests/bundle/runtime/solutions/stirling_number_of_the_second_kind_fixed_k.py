from ntt import io, modular, series

P = 998244353
n, k = map(int, input().split())
factorials, inverses = modular.factorials(n + 2, P, dtype=int)
base = inverses[1:]
column = modular.multiply(series.power(base, k, n - k + 1, P), inverses[k], P)
io.write_ints(modular.multiply(column, factorials[k:-1], P), "-")
