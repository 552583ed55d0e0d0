from ntt import bitwise, io

P = 998244353
a, b = io.read_ints("-")[1:].reshape(2, -1)
io.write_ints(bitwise.convolve(a, b, P, op="and"), "-")
