from ntt import io, series

P = 998244353
data = io.read_ints("-")
a, c = data[2:].reshape(2, -1)
print(series.nth_term(a, c, data[1], P))
