import ntt

data = ntt.io.read_ints("-")
ntt.io.write_ints(ntt.series.exp(data[1:], data[0], 998244353), "-")
