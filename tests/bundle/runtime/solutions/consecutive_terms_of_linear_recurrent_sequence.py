from ntt import io, series

P = 998244353
data = io.read_ints("-")
a, c = data[3:].reshape(2, -1)
io.write_ints(series.recurrence_terms(a, c, data[1], data[2], P), "-")
