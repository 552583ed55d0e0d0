import numpy as np

from ntt import convolve, io, modular

P = 998244353
data = io.read_ints("-")
n, (a, b) = int(data[0]), data[1:].reshape(2, -1)
places = []  # the numbers with i twos are 2^i * 5^j and their negatives
for i in range(n):
    fives = modular.powers(5, 1 << max(n - i - 2, 0), 1 << (n - i), dtype=int) << i
    places.append(np.array([fives, 2**n - fives][: min(2, n - i)]))
c = np.zeros(2**n, int)
for i in range(n):
    for j in range(n - i):
        target = places[i + j]
        c[target] += convolve(a[places[i]], b[places[j]], P, mode="cyclic", n=target.shape)
c[0] = modular.multiply(a.sum(), b.sum(), P) - (c % P).sum()
io.write_ints(c % P, "-")
