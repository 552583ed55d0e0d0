from ntt import bitwise, io

P = 998244353
io.write_ints(bitwise.exp(io.read_ints("-")[1:], P), "-")
