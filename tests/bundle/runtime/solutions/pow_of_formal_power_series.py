from ntt import io, series

P = 998244353
data = io.read_ints("-")
io.write_ints(series.power(data[2:], data[1], data[0], P), "-")
