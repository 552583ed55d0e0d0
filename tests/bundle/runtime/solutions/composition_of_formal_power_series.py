from ntt import io, series

P = 998244353
f, g = io.read_ints("-")[1:].reshape(2, -1)
io.write_ints(series.compose(f, g, len(f), P), "-")
