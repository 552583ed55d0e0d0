from ntt import io, modular, series

P = 998244353
n = int(input()) + 1
factorials, inverses = modular.factorials(n + 1, P, dtype=int)
io.write_ints(modular.multiply(series.inverse(inverses[1:], n, P), factorials[:n], P), "-")
