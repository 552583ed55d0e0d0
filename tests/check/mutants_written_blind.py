"""Broken and right transforms, written by a model without sight of the checker.

The docstring of each broken one is its true cause.
"""

import functools
import math

import numpy as np

P = 998244353
GOLDILOCKS = 2**64 - 2**32 + 1
BROKEN, RIGHT = {}, {}


def broken(kind, size, **options):
    """Register a function, with a size at which its bug shows."""

    def register(f):
        BROKEN[f.__name__] = (f, kind, size, options)
        return f

    return register


def right(kind, size, **options):
    def register(f):
        RIGHT[f.__name__] = (f, kind, size, options)
        return f

    return register


def need_power(n, base=2):
    if base ** round(math.log(n, base)) != n:
        raise ValueError(f"length must be a power of {base}")


def roots(n, count=None):
    return np.exp(-2j * np.pi * np.arange(n if count is None else count) / n)


def bit_reversal(n):
    order = np.zeros(1, int)
    while len(order) < n:
        order = np.concatenate([2 * order, 2 * order + 1])
    return order


def radix2(x, twiddles=lambda m: roots(m, m // 2), dtype=complex, order=bit_reversal):
    n = len(x)
    need_power(n)
    a = np.asarray(x, dtype)[order(n)]
    m = 2
    while m <= n:
        a = a.reshape(-1, m)
        even, odd = a[:, : m // 2], a[:, m // 2 :] * twiddles(m).astype(dtype)
        a = np.hstack([even + odd, even - odd])
        m *= 2
    return a.ravel()


def bluestein(x, chirp, length):
    n = len(x)
    b = np.zeros(length, complex)
    b[:n] = chirp.conj()
    b[length - n + 1 :] = chirp[:0:-1].conj()
    return np.fft.ifft(np.fft.fft(x * chirp, length) * np.fft.fft(b))[:n] * chirp


def exact_chirp(n):
    return np.exp(-1j * np.pi * (np.arange(n) ** 2 % (2 * n)) / n)


def next_power(n):
    return 1 << (n - 1).bit_length()


def factors(n):
    found, d = [], 2
    while d * d <= n:
        while n % d == 0:
            found.append(d)
            n //= d
        d += 1
    return found + [n] * (n > 1)


def rader(x, generator):
    n = len(x)
    if n < 3 or factors(n) != [n]:
        raise ValueError("length must be an odd prime")
    g = generator(n)
    up = np.array([pow(g, k, n) for k in range(n - 1)])
    down = np.roll(up[::-1], 1)
    y = np.zeros(n, complex)
    y[0] = np.sum(x)
    y[down] = x[0] + np.fft.ifft(np.fft.fft(x[up]) * np.fft.fft(roots(n)[down]))
    return y


def modular_radix2(x, p, g, multiply, dtype=np.int64, subtract=None):
    n = len(x)
    need_power(n)
    a = np.array([int(v) % p for v in x], dtype)[bit_reversal(n)]
    m = 2
    while m <= n:
        step, w = pow(g, (p - 1) // m, p), [1]
        for _ in range(m // 2 - 1):
            w.append(w[-1] * step % p)
        a = a.reshape(-1, m)
        u, v = a[:, : m // 2], multiply(a[:, m // 2 :], np.array(w, dtype))
        a = np.hstack([(u + v) % p, subtract(u, v) if subtract else (u - v) % p])
        m *= 2
    return a.ravel()


# Broken


@broken("fft", 1024)
def short_pi(x):
    """Pi is typed as 3.14159265359."""
    return radix2(x, lambda m: np.exp(-2j * 3.14159265359 * np.arange(m // 2) / m))


@broken("fft", 16384)
def running_twiddle(x):
    """Twiddles come from w *= step in single precision, in a double transform."""

    def twiddles(m):
        w = np.full(m // 2, np.exp(-2j * np.pi / m), np.complex64)
        w[0] = 1
        return np.cumprod(w)

    return radix2(x, twiddles)


@broken("fft", 65536)
def sine_from_cosine(x):
    """The sine is sqrt(1 - cos^2), which cancels at small angles."""

    def twiddles(m):
        c = np.cos(2 * np.pi * np.arange(m // 2) / m)
        return c - 1j * np.sqrt(1 - c * c)

    return radix2(x, twiddles)


@broken("fft", 131072)
def short_indices(x):
    """The bit-reversal table is uint16, so it wraps for n > 65536."""
    return radix2(x, order=lambda n: bit_reversal(n).astype(np.uint16))


@broken("fft", 512)
def table_typo(x):
    """Two digits are swapped in cos(2 pi 37/512) in the twiddle table."""

    def twiddles(m):
        w = roots(m, m // 2)
        if m >= 512:
            w[37 * m // 512] += 9e-9
        return w

    return radix2(x, twiddles)


@broken("fft", 64)
def radix4_third_twiddle(x):
    """The fourth leg of the radix-4 butterfly uses w^4k instead of w^3k."""

    def go(a):
        n = a.shape[-1]
        if n == 1:
            return a
        w = roots(n, n // 4)
        a, b, c, d = go(np.stack([a[..., r::4] for r in range(4)]))
        b, c, d = b * w, c * w**2, d * (w**2) ** 2
        legs = [a + b + c + d, a - 1j * b - c + 1j * d, a - b + c - d, a + 1j * b - c - 1j * d]
        return np.concatenate(legs, -1)

    need_power(len(x), 4)
    return go(np.asarray(x, complex))


@broken("fft", 32)
def stockham_wrong_buffer(x):
    """Returns the first ping-pong buffer: the last stage is lost when log2 n is odd."""
    n = len(x)
    need_power(n)
    first = source = np.array(x, complex)
    target = np.empty(n, complex)
    m, s = n, 1
    while m > 1:
        a, b = source.reshape(2, m // 2, s)
        out = target.reshape(m // 2, 2, s)
        out[:, 0], out[:, 1] = a + b, (a - b) * roots(m, m // 2)[:, None]
        source, target, m, s = target, source, m // 2, 2 * s
    return first


@broken("fft", 66)
def radix11_constant(x):
    """One constant of the radix-11 butterfly has only 10 digits."""
    n = len(x)
    if n % 11:
        return np.fft.fft(x)
    w = roots(11)
    w.real[[3, 8]] = -0.1423148383
    parts = np.fft.fft(np.reshape(x, (-1, 11)).T)
    parts = parts * roots(n)[np.outer(range(11), range(n // 11))]
    return (w[np.outer(range(11), range(11)) % 11] @ parts).ravel()


@broken("fft", 50021)
def bluestein_int32(x):
    """The chirp's k*k overflows int32 for n > 46341."""
    n = len(x)
    k = np.arange(n, dtype=np.int32)
    return bluestein(x, np.exp(-1j * np.pi * (k * k % (2 * n)) / n), next_power(2 * n - 1))


@broken("fft", 130)
def bluestein_short_padding(x):
    """Pads to at least 2n - 4, not 2n - 1: wraps around when n = 2^k + 2."""
    n = len(x)
    return bluestein(x, exact_chirp(n), next_power(max(2 * n - 4, 16)))


@broken("fft", 41)
def rader_false_generator(x):
    """The search for a generator only tests that g is not a square."""
    return rader(x, lambda p: next(g for g in range(2, p) if pow(g, p // 2, p) != 1))


@broken("fft", 8192)
def four_step_square(x):
    """The four-step path (n >= 4096) transposes as if the matrix were square."""
    n = len(x)
    need_power(n)
    if n < 4096:
        return radix2(x)
    rows = 1 << (n.bit_length() - 1) // 2
    a = np.fft.fft(np.reshape(x, (rows, -1)), axis=0)
    a = np.fft.fft(a * roots(n)[np.outer(range(rows), range(n // rows))], axis=1)
    return a.reshape(-1, rows).T.ravel()


SCRATCH = {}


@broken("fft", 100)
def dirty_scratch(x):
    """The padded buffer is reused uncleared: wrong after a longer call that shared it."""
    n = len(x)
    m = next_power(2 * n - 1)
    chirp = exact_chirp(n)
    a = SCRATCH.setdefault(m, np.zeros(m, complex))
    a[:n] = x * chirp
    b = np.zeros(m, complex)
    b[:n], b[m - n + 1 :] = chirp.conj(), chirp[:0:-1].conj()
    return np.fft.ifft(np.fft.fft(a) * np.fft.fft(b))[:n] * chirp


OUTPUTS = {}


@broken("fft", 64)
def shared_output(x):
    """Returns the plan's own buffer, which the next call overwrites."""
    out = OUTPUTS.setdefault(len(x), np.empty(len(x), complex))
    out[:] = np.fft.fft(x)
    return out


@broken("fft", 64)
def ignores_strides(x):
    """Reads the memory behind the array as if it were contiguous."""
    x = np.asarray(x, complex)
    if x.strides[0] > x.itemsize:
        x = np.lib.stride_tricks.as_strided(x, strides=(x.itemsize,))
    return np.fft.fft(x)


@broken("fft", 64)
def chops_small_values(x):
    """Sets outputs below an absolute 1e-10 to zero, which ruins small signals."""
    y = np.fft.fft(x)
    y[abs(y) < 1e-10] = 0
    return y


@broken("fft", 64)
def keeps_integer_type(x):
    """Work arrays take the input's type, so integer input is truncated."""
    x = np.asarray(x)
    re, im = np.empty_like(x.real), np.empty_like(x.real)
    y = np.fft.fft(x)
    re[:], im[:] = y.real, y.imag
    return re + 1j * im


@broken("fft", 64, batch=True)
def batch_remainder(x):
    """Rows go in groups of 4; with more than 4 rows the remainder is left untransformed."""
    a = np.array(x, complex)
    rows = a.reshape(-1, a.shape[-1])
    for i in range(max(len(rows) // 4, 1)):
        rows[4 * i : 4 * i + 4] = np.fft.fft(rows[4 * i : 4 * i + 4])
    return rows.reshape(a.shape)


@broken("ifft", 64)
def inverse_by_reversal(x):
    """Reverses all n outputs rather than 1..n-1: the result is shifted by one."""
    return np.fft.fft(x)[::-1] / len(x)


@broken("ifft", 100)
def single_reciprocal(x):
    """The factor 1/n is a float32, which is exact only for powers of two."""
    return np.fft.ifft(x, norm="forward") * float(np.float32(1 / len(x)))


@broken("rfft", 64)
def packed_middle_bin(x):
    """The untangling loop skips k = n/4, which is left unconjugated."""
    n = len(x)
    if n % 2:
        raise ValueError("length must be even")
    z = np.fft.fft(x[::2] + 1j * x[1::2])
    z = np.append(z, z[0])
    mirror = z[::-1].conj()
    y = (z + mirror) / 2 - 0.5j * roots(n, n // 2 + 1) * (z - mirror)
    if n % 4 == 0:
        y[n // 4] = z[n // 4]
    return y


@broken("irfft", 63)
def odd_nyquist(x, n):
    """Drops the imaginary part of the last bin for odd n too."""
    x = np.array(x, complex)
    x[-1] = x[-1].real
    return np.fft.irfft(x, n)


@broken("dct", 63)
def makhoul_odd(x):
    """The reordering takes x[::-2], which is the odd samples only for even n."""
    n = len(x)
    v = np.concatenate([x[::2], x[::-2][: n // 2]])
    return 2 * (np.fft.fft(v) * roots(4 * n, n)).real


@broken("dct", 2000)
def unreduced_cosines(x):
    """The angles of the cosine matrix are float32."""
    n = len(x)
    angles = np.pi * np.outer(np.arange(n), np.arange(n) + 0.5) / n
    return 2 * np.cos(angles.astype(np.float32).astype(float)) @ x


@broken("fft2", (40, 40))
def tiled_columns(x):
    """The column pass works in tiles of 32 and forgets a last partial tile."""
    a = np.fft.fft(x, axis=1)
    for j in range(max(a.shape[1] // 32, 1)):
        a[:, 32 * j : 32 * j + 32] = np.fft.fft(a[:, 32 * j : 32 * j + 32], axis=0)
    return a


@broken("fft2", (8, 12))
def memory_order(x):
    """Flattens in memory order, so a Fortran-ordered array is scrambled."""
    return np.fft.fft2(np.ravel(x, order="K").reshape(np.shape(x)))


@broken("convolve", (1000, 300))
def overlap_add_long_kernel(a, b):
    """Overlap-add assigns each block's tail: wrong when the kernel outlasts a block of 256."""
    out = np.zeros(len(a) + len(b) - 1, np.result_type(a, b, float))
    for i in range(0, len(a), 256):
        y = np.convolve(a[i : i + 256], b)
        out[i : i + len(y)][:256] += y[:256]
        out[i + 256 : i + max(len(y), 256)] = y[256:]
    return out


@broken("convolve", (33, 33))
def convolve_one_short(a, b):
    """Pads to the degree, not the length: wraps when the result has 2^k + 1 entries."""
    n = len(a) + len(b) - 1
    m = next_power(max(n - 1, len(a), len(b)))
    y = np.fft.ifft(np.fft.fft(a, m) * np.fft.fft(b, m))
    y = y if np.iscomplexobj(a) or np.iscomplexobj(b) else y.real
    return np.resize(y, n)


@broken("ntt", 64, modulus=P)
def unreduced_difference(x):
    """u > v ? u - v : u - v + p gives p instead of 0 when u == v."""
    return modular_radix2(
        x, P, 3, lambda a, w: a * w % P, subtract=lambda u, v: np.where(u > v, u - v, u - v + P)
    )


@broken("ntt", 65536, modulus=P)
def float_quotient(x):
    """A float quotient is corrected only when too large: about one product in 10^7 is negative."""

    def multiply(a, w):
        r = a * w - (a * (w / P)).astype(np.int64) * P
        return np.where(r >= P, r - P, r).astype(np.uint32).astype(np.int64)

    return modular_radix2(x, P, 3, multiply)


# Right


@right("fft", 100)
def naive_fsum(x):
    n = len(x)
    terms = (x * roots(n)[k * np.arange(n) % n] for k in range(n))
    return [complex(math.fsum(t.real), math.fsum(t.imag)) for t in terms]


@right("fft", 1024)
def single_radix2(x):
    return radix2(x, dtype=np.complex64)


@right("fft", 1024)
def long_double_radix2(x):
    pi = 4 * np.arctan(np.longdouble(1))
    return radix2(x, lambda m: np.exp(-2j * pi * np.arange(m // 2) / m), np.clongdouble)


@right("fft", 101)
def primes_only(x):
    def generator(p):
        return next(g for g in range(2, p) if all(pow(g, p // q, p) > 1 for q in factors(p - 1)))

    return rader(x, generator)


@right("fft", 243)
def powers_of_three(x):
    need_power(len(x), 3)
    a = np.asarray(x, complex)[None]
    while a.shape[1] > 1:
        m = len(a)
        parts = a.reshape(m, 3, -1)
        k, w = np.arange(3 * m), roots(3 * m)
        a = sum(w[r * k % (3 * m), None] * parts[k % m, r] for r in range(3))
    return a.ravel()


@right("fft", 100)
def through_hartley(x):
    def real_transform(v):
        y = np.fft.fft(v)
        h = y.real - y.imag
        mirror = np.roll(h[::-1], 1)
        return (h + mirror) / 2 - 0.5j * (h - mirror)

    return tuple(real_transform(np.real(x)) + 1j * real_transform(np.imag(x)))


@functools.lru_cache(4)
def plan(n):
    return exact_chirp(n)


@right("fft", 1000)
def single_inside(x):
    """Rounds to single precision, as a GPU wrapper does, and returns doubles."""
    x = np.asarray(x, np.complex64)
    y = bluestein(x, plan(len(x)).astype(np.complex64), next_power(2 * len(x) - 1))
    return y.astype(np.complex64).astype(complex)


@right("fft", 60, batch=True)
def good_thomas(x):
    x = np.asarray(x)
    n = x.shape[-1]
    a = n & -n
    b = n // a
    y = np.fft.fft2(x[..., (b * np.arange(a)[:, None] + a * np.arange(b)) % n])
    return y[..., np.arange(n) % a, np.arange(n) % b]


@right("ifft", 100)
def swapped_parts(x):
    y = np.fft.fft(np.imag(x) + 1j * np.real(x)) / len(x)
    y = y.imag + 1j * y.real
    y.flags.writeable = False
    return y


@right("rfft", 101)
def real_by_bluestein(x):
    n = len(x)
    return bluestein(x, plan(n), next_power(2 * n - 1))[: n // 2 + 1]


@right("irfft", 63)
def mirrored(x, n):
    return np.fft.ifft(np.concatenate([x, np.conj(x[1 : (n + 1) // 2][::-1])])).real.tolist()


@right("dct", 100)
def four_times_longer(x):
    v = np.zeros(4 * len(x))
    v[1 : 2 * len(x) : 2] = x
    return 2 * np.fft.rfft(v).real[: len(x)]


@right("fft2", (12, 20))
def matrix_products(x):
    left, other = (roots(n)[np.outer(range(n), range(n)) % n] for n in np.shape(x))
    return np.asfortranarray(left @ x @ other)


@right("convolve", (200, 137))
def karatsuba(a, b):
    size = len(a) + len(b) - 1
    if min(len(a), len(b)) <= 64:
        return np.convolve(a, b)
    h = (max(len(a), len(b)) + 1) // 2
    (a0, a1), (b0, b1) = (np.pad(v, (0, 2 * h - len(v))).reshape(2, h) for v in (a, b))
    low, high = karatsuba(a0, b0), karatsuba(a1, b1)
    out = np.concatenate([low, [0], high])
    out[h : 3 * h - 1] += karatsuba(a0 + a1, b0 + b1) - low - high
    return out[:size]


@right("ntt", 64, modulus=GOLDILOCKS)
def goldilocks(x):
    return modular_radix2(x, GOLDILOCKS, 7, lambda a, w: a * w % GOLDILOCKS, object).tolist()
