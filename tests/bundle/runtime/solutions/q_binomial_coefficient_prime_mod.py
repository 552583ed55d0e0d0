import numpy as np

from ntt import io, modular

data = io.read_ints("-")
(m, q), n, k = data[1:3], data[3::2], data[4::2]
numbers = modular.powers(q, n.max() + 1, m, dtype=int).cumsum() % m  # [1], [2], ... in q
period = np.append(numbers == 0, True).argmax() + 1
factorials = modular.cumprod(np.append(1, numbers[: period - 1]), m)
(n, top), (k, bottom) = np.divmod(n, period), np.divmod(k, period)  # Lucas's theorem, in q
below = modular.multiply(factorials[bottom], factorials[top - bottom], m)
low = modular.multiply(factorials[top] * (bottom <= top), modular.inverse(below, m), m)
io.write_ints(modular.multiply(low, modular.binomial(n, k, m), m)[:, None], "-")
