"""FFTs in the formats that NumPy lacks, written as a microcontroller or a GPU would run them."""

import numpy as np


def parts(values):
    return np.stack([values.real, values.imag])


def on_parts(function, values):
    values = np.asarray(values)
    if values.dtype.kind != "c":
        return function(values)
    return function(values.real) + 1j * function(values.imag)


def to_grid(values, bits=15, rounding=np.rint):
    return on_parts(lambda x: rounding(x * 2.0**bits) / 2.0**bits, values)


def to_digits(values, digits):
    def rounded(x):
        fraction, exponent = np.frexp(x)
        return np.ldexp(np.rint(fraction * 2.0**digits), exponent - digits)

    return on_parts(rounded, values)


def to_decimals(values, decimals):
    return on_parts(np.vectorize(lambda x: float(f"{x:.{decimals}f}")), values)


# What is left of doubles in each precision that can be stated.
STORED = {
    "float64": np.asarray,
    "float32": lambda values: to_digits(values, 24),
    "float16": lambda values: on_parts(lambda x: x.astype(np.float16).astype(float), values),
    "bfloat16": lambda values: to_digits(values, 8),
    "q15": to_grid,
    "q31": lambda values: to_grid(values, 31),
    6: lambda values: to_decimals(values, 6),
}


def wrap(counts, bits):
    return (counts + (1 << bits)) % (2 << bits) - (1 << bits)


def saturate(counts, bits):
    return np.clip(counts, -(1 << bits), (1 << bits) - 1)


def reversed_bits(n):
    return [int(f"{k:0{n.bit_length() - 1}b}"[::-1], 2) for k in range(n)]


def fixed_fft(x, bits=15, halves=True, rounding="ties up", overflow=wrap, in_time=True):
    """In place, on integers. Each real product is shifted down by itself."""

    def shifted(counts, places):
        half = 1 << places >> 1
        to_even = half - 1 + (counts >> places & 1) if places else 0
        return (counts + {"down": 0, "ties up": half, "ties to even": to_even}[rounding]) >> places

    def turned(values, half):
        angles = -np.pi * np.arange(half) / half
        c, s = (
            saturate(np.rint(f(angles) * 2.0**bits).astype(int), bits) for f in (np.cos, np.sin)
        )
        re, im = values
        return np.stack(
            [
                shifted(re * c, bits) - shifted(im * s, bits),
                shifted(re * s, bits) + shifted(im * c, bits),
            ]
        )

    n = len(x)
    data = np.rint(parts(x + 0j) * 2.0**bits).astype(np.int64)
    data = np.ascontiguousarray(data[:, reversed_bits(n)]) if in_time else data
    halves_of_blocks = [1 << level for level in range(n.bit_length() - 1)]
    for half in halves_of_blocks if in_time else halves_of_blocks[::-1]:
        blocks = data.reshape(2, -1, 2, half)
        low, high = (shifted(blocks[:, :, k], int(halves)) for k in (0, 1))
        if in_time:
            high = turned(high, half)
        blocks[:, :, 0], blocks[:, :, 1] = overflow(low + high, bits), overflow(low - high, bits)
        if not in_time:
            blocks[:, :, 1] = overflow(turned(blocks[:, :, 1], half), bits)
    re, im = (data if in_time else data[:, reversed_bits(n)]) / 2.0**bits
    return re + 1j * im


def rounded_fft(x, stored):
    """The textbook recursion, with every operation rounded by `stored`."""
    n = len(x)
    if n == 1:
        return stored(x + 0j)
    even, odd = rounded_fft(x[::2], stored), rounded_fft(x[1::2], stored)
    w = stored(np.exp(-2j * np.pi * np.arange(n // 2) / n))
    odd = stored(stored(odd * w.real) + 1j * stored(odd * w.imag))
    return stored(np.concatenate([even + odd, even - odd]))


def fixed_filter(a, b, rounding=None):
    """A convolution in Q15: with a wide accumulator, or else with each product rounded so."""
    if rounding is None:
        return to_grid(np.convolve(a, b), 15, np.floor)
    out = np.zeros(len(a) + len(b) - 1)
    for k, tap in enumerate(b):
        out[k : k + len(a)] += to_grid(a * tap, 15, rounding)
    return out


def laid_out(spectrum, n, layout):
    """Half a spectrum, as each library's manual lists it."""
    r, i = spectrum.real, spectrum.imag
    inner, last = range(1, (n + 1) // 2), [r[n // 2]] * (n % 2 == 0)
    pairs = [part[k] for k in inner for part in (r, i)]
    if layout == "halfcomplex":
        return np.array([*r, *(i[k] for k in reversed(inner))])
    return np.array([r[0], *pairs, *last] if layout == "fftpack" else [r[0], *last, *pairs])
