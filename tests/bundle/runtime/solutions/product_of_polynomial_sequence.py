from ntt import Poly, io

P = 998244353
data, factors, start = io.read_ints("-").tolist(), [], 2
for _ in range(data[0]):
    stop = start + data[start - 1] + 1
    factors.append(data[start:stop])
    start = stop + 1
io.write_ints(Poly.product(factors, P), "-")
