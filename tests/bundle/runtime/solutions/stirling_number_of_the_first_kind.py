import numpy as np

from ntt import Poly, io

P = 998244353
io.write_ints(Poly.from_roots(np.arange(int(input())), P), "-")
