"""The product of two matrices of polynomials, with one transform of each entry."""

from __future__ import annotations

import math

import numpy as np

from ntt._algorithms.series import growth
from ntt._base.math.moduli import CRT_PRIMES, WORD
from ntt._base.types import Array
from ntt._core.rings.arrays import ArrayRing
from ntt._engines.interface import LIMB_MODULUS_BITS


def multiply(ring: ArrayRing, a: Array, b: Array, stop: int) -> Array:
    """The first `stop` terms of a @ b, which has that many. Neither operand is empty.

    Both have equally many axes, and their leading ones broadcast. One that only `a` has adds to its
    rows, and one that only `b` has to its columns, so that no entry is repeated.
    """
    *leading, rows, inner, _ = a.shape
    columns = b.shape[-2]
    axes = range(len(leading))
    of_a = [i for i in axes if b.shape[i] == 1]
    of_b = [i for i in axes if a.shape[i] == 1 and i not in of_a]
    shared = [i for i in axes if i not in of_a + of_b]
    row, column, term = range(len(leading), a.ndim)
    batch = math.prod(a.shape[i] for i in shared)
    x = a[..., :stop].transpose(*shared, *of_b, *of_a, row, column, term)
    y = b[..., :stop].transpose(*shared, *of_a, *of_b, column, row, term)
    x, y = (z.reshape(batch, -1, inner, z.shape[-1]) for z in (x, y))
    out = _dots(ring, x, y, stop)
    lengths = *np.broadcast_shapes(a.shape[:-3], b.shape[:-3]), rows, columns, stop
    order = [*shared, *of_a, row, *of_b, column, term]
    return out.reshape([lengths[i] for i in order]).transpose(np.argsort(order))


def _dots(ring: ArrayRing, x: Array, y: Array, stop: int) -> Array:
    """out[p, i, j] is the sum over k of x[p, i, k] * y[p, j, k].

    The longest of those three axes becomes the rows of the ring's products.
    """
    batch, rows, _, _ = x.shape
    columns = y.shape[1]
    growth.require_table(
        ring, 2 * (x.size + y.size + batch * rows * columns * stop), "this product"
    )
    if ring.is_rational:
        return _of_numerators(ring, x, y, stop)
    return _by_longest_axis(ring, x, y, stop)


def _by_longest_axis(ring: ArrayRing, x: Array, y: Array, stop: int) -> Array:
    batch, rows, _, _ = x.shape
    columns = y.shape[1]
    if batch >= max(rows, columns):
        x, y = (np.moveaxis(z, 0, 2)[None] for z in (x, y))
        out: Array = _by_spectra(ring, x, y, stop)[0]
        return np.moveaxis(out, 2, 0)
    if rows > columns:
        return _by_longest_axis(ring, y, x, stop).swapaxes(1, 2)
    return _by_spectra(ring, x[:, :, :, None], y.swapaxes(1, 2)[:, None], stop)[:, :, 0]


def _by_spectra(ring: ArrayRing, x: Array, y: Array, stop: int) -> Array:
    """The same, where each x[p, i, k] and y[p, j, k] is rows. One row of x serves all of y's."""
    batch, rows, inner, _, x_terms = x.shape
    _, columns, _, count, y_terms = y.shape
    cyclic = ring.cyclic(x_terms + y_terms - 1, count, wraps=False, pairs=inner)

    def lines(z: Array) -> list[list[object]]:
        """The transforms for each k, for each p and i in turn."""
        size = z.shape[3]
        flat = z.reshape(-1, z.shape[4])
        spectra = cyclic.transform(flat)
        entries = [cyclic.rows(spectra, i, i + size) for i in range(0, len(flat), size)]
        return [entries[i : i + inner] for i in range(0, len(entries), inner)]

    left, right = lines(x), lines(y)
    out = ring.storage.zeros(batch, rows, columns, count, stop)
    for p, i, j in np.ndindex(batch, rows, columns):
        pairs = list(zip(left[p * rows + i], right[p * columns + j]))
        out[p, i, j] = cyclic.dot(pairs, 0, stop)
    return out


def _of_numerators(ring: ArrayRing, x: Array, y: Array, stop: int) -> Array:
    """Z keeps no spectra, so this works modulo a number that exceeds twice every term.

    A term is a sum of at most inner * terms products. Past the widest modulus that has spectra,
    each pair of entries is a product of its own.
    """
    integers = ring.with_modulus(None)
    x, x_denominator = ring.cleared(x)
    y, y_denominator = ring.cleared(y)
    products = x.shape[2] * min(x.shape[3], y.shape[3])
    bits = sum(growth.bits(integers, z.ravel()) for z in (x, y)) + products.bit_length() + 1
    growth.require_table(integers, x.shape[1] * math.prod(y.shape[:2]) * stop, "this product", bits)
    if bits >= LIMB_MODULUS_BITS:
        whole = _by_longest_axis(integers, x, y, stop)
    else:
        modular = integers.with_modulus(
            CRT_PRIMES[0] if CRT_PRIMES[0] >> bits else max(WORD, 1 << bits)
        )
        residues = _by_longest_axis(modular, modular.reduce(x), modular.reduce(y), stop)
        whole = integers.reduce(modular.centred(np.ascontiguousarray(residues)))
    return np.asarray(ring.over(whole, integers.scalar_product(x_denominator, y_denominator)))
