"""The discrete Fourier transform modulo a prime, at any length, in natural order."""

from __future__ import annotations

import numpy as np

from ntt import _engine
from ntt._base import cache
from ntt._base.cache import Array
from ntt._core.ring import Ring
from ntt._engine import numpy_engine
from ntt._math.number_theory import prime_factors

# Sixteen transforms of this length fill the second-level cache. Longer ones are split in two.
_LONGEST_COLUMN = 1 << 12
# Up to this prime length, the definition beats Bluestein's convolution.
_DIRECT_LENGTH = 7


def dft(ring: Ring, values: Array, root: int, scale: int = 1) -> Array:
    """out[:, k, :] = scale * sum(values[:, j, :] * root^(j*k)), where `root` has the full order."""
    assert ring.mod is not None
    outer, length, inner = values.shape
    if length == 1:
        return weighted(ring, values, ring.array(scale))
    if length & (length - 1) == 0 and not ring.word_modulus:
        return numpy_engine.evaluate(values, ring.mod, root, scale)
    if length & (length - 1) == 0 and length <= _LONGEST_COLUMN:
        return _engine.current().evaluate(values, ring.mod, root, scale)
    rows = _first_factor(length)
    if rows == length:
        return _prime_length(ring, values, root, scale)
    # Cooley-Tukey: with j = j1 * columns + j2 and k = k1 + k2 * rows, j * k is congruent to
    # j1 * k1 * columns + j2 * k1 + j2 * k2 * rows. So sum over j1, twist, and sum over j2.
    columns = length // rows
    grid = dft(ring, values.reshape(outer, rows, -1), pow(root, columns, ring.mod))
    grid = weighted(ring, grid.reshape(values.shape), _twiddles(ring, root, rows, columns))
    grid = grid.reshape(outer, rows, columns, inner).swapaxes(1, 2).reshape(outer, columns, -1)
    return dft(ring, grid, pow(root, rows, ring.mod), scale).reshape(values.shape)


def weighted(ring: Ring, values: Array, weights: Array) -> Array:
    """values[:, j, :] * weights[j]."""
    rows = values.reshape(len(values), -1)
    spread = weights if values.shape[2] == 1 else np.repeat(weights, values.shape[2])
    return ring.times(rows, spread).reshape(values.shape)


def chirp_z(ring: Ring, rows: Array, ratio: int, count: int) -> Array:
    """The values of polynomials at 1, ratio, ratio^2, ..., for an invertible ratio (Bluestein).

    With C(i) = i(i-1)/2, j * k = C(j + k) - C(j) - C(k), which makes the sum a correlation.
    """
    terms = rows.shape[-1]
    down = _chirp(ring, ring.reciprocal(ratio, "the ratio"), max(terms, count))
    up = _chirp(ring, ratio, terms + count - 1)
    sums = ring.multiply(ring.times(rows, down[:terms])[..., ::-1], up, terms - 1, len(up))
    return ring.times(sums, down[:count])


def _chirp(ring: Ring, ratio: int, count: int) -> Array:
    """ratio^C(i) for i < count, by doubling: C(h + i) = C(h) + C(i) + h * i."""
    out = ring.array(1)
    while (half := len(out)) < count:
        step = min(half, count - half)
        shifted = ring.times(out[:step], ring.powers(pow(ratio, half, ring.mod), step))
        out = np.concatenate(
            [out, ring.times(shifted, pow(ratio, half * (half - 1) // 2, ring.mod))]
        )
    return out


def _first_factor(length: int) -> int:
    """Where to split a length: at its power of two, else near its square root. Not if prime."""
    twos = length & -length
    if twos > 1:
        return twos if twos < length else 1 << length.bit_length() // 2
    factor = 1
    while factor == 1 or factor**3 < length:
        factor *= (prime_factors(length // factor) or [length])[0]
    return factor if factor < length else (prime_factors(length) or [length])[0]


def _twiddles(ring: Ring, root: int, rows: int, columns: int) -> Array:
    def build() -> Array:
        table = ring.powers(1, columns)[None]
        while (done := len(table)) < rows:
            shift = ring.powers(pow(root, done, ring.mod), columns)
            table = np.concatenate([table, ring.times(table[: rows - done], shift)])
        return table.ravel()

    return cache.table(("twiddles", ring.mod, root, rows), build)


def _prime_length(ring: Ring, values: Array, root: int, scale: int) -> Array:
    outer, length, inner = values.shape
    if length > _DIRECT_LENGTH:
        rows = ring.times(values.swapaxes(1, 2).reshape(-1, length), scale)
        return chirp_z(ring, rows, root, length).reshape(outer, inner, length).swapaxes(1, 2)
    terms = ring.times(values.swapaxes(0, 1).reshape(length, -1), scale)
    points, out = ring.powers(root, length)[:, None], np.repeat(terms[-1:], length, axis=0)
    for term in terms[-2::-1]:  # Horner's rule, at all the points at once
        out = ring.add(ring.times(out, points), term)
    return out.reshape(length, outer, inner).swapaxes(0, 1)
