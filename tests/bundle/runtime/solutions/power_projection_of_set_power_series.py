from ntt import bitwise, io

P = 998244353
data = io.read_ints("-")
a, weights = data[2:].reshape(2, -1)
io.write_ints(bitwise.power_projection(a, weights, data[1], P), "-")
