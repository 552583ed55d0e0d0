from ntt import io, series

P = 998244353
c = series.find_recurrence(io.read_ints("-")[1:], P)
print(len(c))
io.write_ints(c, "-")
