from ntt import io, series

P = 998244353
a = io.read_ints("-")[1:]
try:
    io.write_ints(series.sqrt(a, len(a), P), "-")
except ValueError:
    print(-1)
