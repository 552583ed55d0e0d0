import ntt

data = ntt.io.read_ints("-")
n = data[0]
ntt.io.write_ints(ntt.series.compose(data[1 : 1 + n], data[1 + n :], n, 998244353), "-")
