from ntt import io, series

P = 998244353
data = io.read_ints("-")
io.write_ints(series.extrapolate(data[3:], data[2], data[1], P), "-")
