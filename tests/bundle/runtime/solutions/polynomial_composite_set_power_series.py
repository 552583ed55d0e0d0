from ntt import bitwise, io

P = 998244353
data = io.read_ints("-")
m = data[0]
io.write_ints(bitwise.compose(data[2 : 2 + m], data[2 + m :], P), "-")
