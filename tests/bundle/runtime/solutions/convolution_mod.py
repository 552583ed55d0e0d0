import ntt

data = ntt.io.read_ints("-")
n = data[0]
ntt.io.write_ints(ntt.convolve(data[2 : 2 + n], data[2 + n :], 998244353), "-")
