from ntt import io, modular, series

P = 998244353
n = int(input()) + 1
factorials, inverses = modular.factorials(n, P, dtype=int)
inverses[0] = 0
io.write_ints(modular.multiply(series.exp(inverses, n, P), factorials, P), "-")
