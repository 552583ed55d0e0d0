from ntt import convolve, io

P = 998244353
data = io.read_ints("-")
n = data[0]
io.write_ints(convolve(data[2 : 2 + n], data[2 + n :], P), "-")
