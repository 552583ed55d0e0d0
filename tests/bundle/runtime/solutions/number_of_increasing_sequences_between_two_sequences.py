import numpy as np

from ntt import convolve, io, modular


def walk(v, first, t, u):  # v[i] lattice paths are in row first + i after t steps. Go on to u.
    k, out = u - t, np.zeros(len(v) + u - t, int)
    start, i, j, stop = (np.array([low[t], low[u], high[u] - k, high[t]]) - first).clip(0, len(v))
    if k <= 256:
        out[: len(v)] = v
        for s in range(t + 1, u + 1):
            out[1:] += out[:-1] if s % 32 else np.mod(out, P, out=out)[:-1]
            out[: max(low[s] - first, 0)] = out[max(high[s] - first, 0) :] = 0
    elif j - i > k:  # those from i to j meet neither border
        out[i : j + k] = convolve(v[i:j], modular.binomial(k, np.arange(k + 1), P), P)
        for x, y in (start, i), (j, stop):
            out[x : y + k] += walk(v[x:y], first + int(x), t, u) if x < y else 0
    else:
        first, middle = first + int(start), t + k // 2
        out[start : stop + k] = walk(walk(v[start:stop], first, t, middle), first, middle, u)
    return out % P


P, data = 998244353, io.read_ints("-")
(n, m), (a, b) = data[:2].tolist(), data[2:].reshape(2, -1)
sides = np.append(np.minimum.accumulate(b[::-1])[::-1], m), np.maximum.accumulate(np.append(0, a))
low, high = ((x + np.arange(n + 1)).searchsorted(range(n + m), "right").tolist() for x in sides)
print(walk([1], 0, 0, n + m - 1)[n])
