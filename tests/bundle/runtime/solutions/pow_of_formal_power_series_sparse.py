import numpy as np

from ntt import io, series

P = 998244353
data = io.read_ints("-")
a = np.zeros(data[0], int)
a[data[3::2]] = data[4::2]
io.write_ints(series.power(a, data[2], len(a), P), "-")
