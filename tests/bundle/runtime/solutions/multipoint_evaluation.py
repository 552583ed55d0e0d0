import ntt

data = ntt.io.read_ints("-")
n = data[0]
ntt.io.write_ints(ntt.Poly(data[2 : 2 + n], 998244353)(data[2 + n :]), "-")
