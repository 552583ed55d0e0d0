import numpy as np

from ntt import io, series

P = 998244353
data = io.read_ints("-")
a = np.zeros(data[0], int)
a[data[2::2]] = data[3::2]
io.write_ints(series.log(a, len(a), P), "-")
