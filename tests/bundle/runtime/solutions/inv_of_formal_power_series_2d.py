from ntt import io, series

P = 998244353
data = io.read_ints("-")
shape = data[:2]
io.write_ints(series.inverse(data[2:].reshape(shape), shape, P), "-")
