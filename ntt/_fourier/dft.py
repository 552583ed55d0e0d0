"""The discrete Fourier transform modulo a prime, at any length, along the middle of three axes."""

from __future__ import annotations

import math

import numpy as np

from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._domains.arrays import ArrayDomain
from ntt._math.number_theory import prime_factors
from ntt._math.sizes import is_power_of_two
from ntt._polynomial.chirp import chirp_z
from ntt._series.terms import geometric


def forward(field: ArrayDomain, values: Array, root: int, negacyclic: bool) -> Array:
    """The transform in natural order. `root` has the order of the length, or twice it if asked."""
    if negacyclic:
        values = _weighted(field, values, geometric(field, root, values.shape[1]))
        root = field.scalar(root**2)
    return _dft(field, values, root)


def inverse(field: ArrayDomain, values: Array, root: int, negacyclic: bool) -> Array:
    """Undo `forward` with the same arguments."""
    length = values.shape[1]
    root, scale = field.reciprocal(root, "root"), field.reciprocal(length, "the length")
    if not negacyclic:
        return _dft(field, values, root, scale)
    values = _dft(field, values, field.scalar(root**2), scale)
    return _weighted(field, values, geometric(field, root, length))


def _dft(field: ArrayDomain, values: Array, root: int, scale: int = 1) -> Array:
    """out[:, k, :] = scale * sum(values[:, j, :] * root^(j*k)), where `root` has the full order."""
    outer, length, inner = values.shape
    if length == 1:
        return _weighted(field, values, field.terms(scale))
    if is_power_of_two(length) and (whole := field.evaluate(values, root, scale)) is not None:
        return whole
    rows = _first_factor(length)
    if rows == length:
        return _prime_length(field, values, root, scale)
    # Cooley-Tukey: with j = j1 * columns + j2 and k = k1 + k2 * rows, j * k is congruent to
    # j1 * k1 * columns + j2 * k1 + j2 * k2 * rows. So sum over j1, twist, and sum over j2.
    columns = length // rows
    grid = _dft(field, values.reshape(outer, rows, -1), pow(root, columns, field.mod))
    grid = _weighted(field, grid.reshape(values.shape), _twiddles(field, root, rows, columns))
    grid = grid.reshape(outer, rows, columns, inner).swapaxes(1, 2).reshape(outer, columns, -1)
    return _dft(field, grid, pow(root, rows, field.mod), scale).reshape(values.shape)


def _weighted(field: ArrayDomain, values: Array, weights: Array) -> Array:
    """values[:, j, :] * weights[j]."""
    spread = weights if values.shape[2] == 1 else np.repeat(weights, values.shape[2])
    rows: Array = field.times(values.reshape(len(values), -1), spread)
    return rows.reshape(values.shape)


def _first_factor(length: int) -> int:
    """Where to split a length: at its power of two, else near its square root. Not if prime."""
    twos = length & -length
    if twos > 1:
        return twos if twos < length else 1 << (length.bit_length() // 2)
    factor = 1
    while factor == 1 or factor**3 < length:
        factor *= (prime_factors(length // factor) or [length])[0]
    return factor if factor < length else (prime_factors(length) or [length])[0]


def _twiddles(field: ArrayDomain, root: int, rows: int, columns: int) -> Array:
    def build() -> Array:
        table: Array = geometric(field, 1, columns)[None]
        while (done := len(table)) < rows:
            shift = geometric(field, pow(root, done, field.mod), columns)
            table = np.concatenate([table, field.times(table[: rows - done], shift)])
        return table.ravel()

    return field.table(("twiddles", root, rows), build, rows * columns)


def _prime_length(field: ArrayDomain, values: Array, root: int, scale: int) -> Array:
    outer, length, inner = values.shape
    if length > cutoffs.DIRECT_LENGTH:
        rows = field.scale(values.swapaxes(1, 2).reshape(-1, length), scale)
        out: Array = chirp_z(field, rows, root, length)
        return out.reshape(outer, inner, length).swapaxes(1, 2)
    terms = field.scale(values.swapaxes(0, 1).reshape(length, -1), scale)
    points, out = geometric(field, root, length)[:, None], np.repeat(terms[-1:], length, axis=0)
    for term in terms[-2::-1]:  # Horner's rule, at all the points at once
        out = field.add(field.times(out, points), term)
    return out.reshape(length, outer, inner).swapaxes(0, 1)


def as_box(field: ArrayDomain, values: Array, axis: int, length: int) -> Array:
    """Elements with `axis` in the middle of three, cropped or padded to `length`."""
    box = values.reshape(math.prod(values.shape[:axis]), -1, math.prod(values.shape[axis + 1 :]))
    return field.resized(box.swapaxes(1, 2), length).swapaxes(1, 2)
