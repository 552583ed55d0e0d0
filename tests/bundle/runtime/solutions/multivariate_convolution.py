from ntt import io, series

P = 998244353
data = io.read_ints("-")
k = data[0]
shape = [1, *data[k:0:-1]]
f, g = data[1 + k :].reshape(2, *shape)
io.write_ints(series.multiply(f, g, shape, P).ravel(), "-")
