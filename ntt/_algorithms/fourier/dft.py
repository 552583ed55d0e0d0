"""The Fourier transform in a finite field, at any length, along the middle of three axes."""

from __future__ import annotations

import math

import numpy as np

from ntt._algorithms.polynomial.chirp import chirp_z
from ntt._algorithms.series.terms import geometric
from ntt._base import cutoffs
from ntt._base.math.number_theory import prime_factors
from ntt._base.math.sizes import is_power_of_two
from ntt._base.types import Array
from ntt._core.rings.arrays import ArrayRing
from ntt._core.storage.storage import Scalar


def forward(
    field: ArrayRing, values: Array, root: Scalar, negacyclic: bool, shift: Scalar = 1
) -> Array:
    """The transform in natural order. `root` has the order of the length, or twice it if asked.

    Its points are shift * root^k, or shift * root^(2k + 1).
    """
    if negacyclic:
        shift = field.scalar(shift * root)
        root = field.scalar(root**2)
    return _dft(field, _times_powers(field, values, shift), root)


def inverse(
    field: ArrayRing, values: Array, root: Scalar, negacyclic: bool, shift: Scalar = 1
) -> Array:
    """Undo `forward` with the same arguments."""
    if negacyclic:
        shift = field.scalar(shift * root)
        root = field.scalar(root**2)
    scale = field.reciprocal(values.shape[1], "the length")
    values = _dft(field, values, field.reciprocal(root, "root"), scale)
    return _times_powers(field, values, field.reciprocal(shift, "shift"))


def _times_powers(field: ArrayRing, values: Array, ratio: Scalar) -> Array:
    if ratio == 1:
        return values
    return _weighted(field, values, _powers(field, ratio, values.shape[1]))


def _powers(field: ArrayRing, ratio: Scalar, count: int) -> Array:
    table: Array = field.table(("powers", ratio), lambda: geometric(field, ratio, count), count)
    return table[:count]


def _dft(field: ArrayRing, values: Array, root: Scalar, scale: Scalar = 1) -> Array:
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
    grid = _twisted_columns(field, values, root, rows, columns)
    grid = grid.reshape(outer, rows, columns, inner).swapaxes(1, 2).reshape(outer, columns, -1)
    return _dft(field, grid, field.scalar_power(root, rows), scale).reshape(values.shape)


def _twisted_columns(
    field: ArrayRing, values: Array, root: Scalar, rows: int, columns: int
) -> Array:
    """The transforms of the columns, times the twiddles. A ring may do both in one pass."""
    outer, _, inner = values.shape
    grid = values.reshape(outer, rows, -1)
    own_root = field.scalar_power(root, columns)
    if is_power_of_two(rows):
        ratios = np.repeat(_powers(field, root, columns), inner)
        if (twisted := field.evaluate(grid, own_root, 1, ratios)) is not None:
            return twisted
    summed = _dft(field, grid, own_root).reshape(values.shape)
    return _weighted(field, summed, _twiddles(field, root, rows, columns))


def _weighted(field: ArrayRing, values: Array, weights: Array) -> Array:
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


def _twiddles(field: ArrayRing, root: Scalar, rows: int, columns: int) -> Array:
    def build() -> Array:
        table: Array = geometric(field, 1, columns)[None]
        while (done := len(table)) < rows:
            shift = geometric(field, field.scalar_power(root, done), columns)
            table = np.concatenate([table, field.times(table[: rows - done], shift)])
        return table.ravel()

    return field.table(("twiddles", root, rows), build, rows * columns)


def _prime_length(field: ArrayRing, values: Array, root: Scalar, scale: Scalar) -> Array:
    outer, length, inner = values.shape
    if length > cutoffs.DIRECT_LENGTH:
        rows = field.scale(values.swapaxes(1, 2).reshape(-1, length), scale)
        out: Array = chirp_z(field, rows, root, length)
        return out.reshape(outer, inner, length).swapaxes(1, 2)
    terms = field.scale(values.swapaxes(0, 1).reshape(length, -1), scale)
    points = geometric(field, root, length)[:, None]
    out = np.repeat(terms[-1:], length, axis=0)
    for term in terms[-2::-1]:  # Horner's rule, at all the points at once
        out = field.add(field.times(out, points), term)
    return out.reshape(length, outer, inner).swapaxes(0, 1)


def as_box(field: ArrayRing, values: Array, axis: int, length: int) -> Array:
    """Elements with `axis` in the middle of three, cropped or padded to `length`."""
    box = values.reshape(math.prod(values.shape[:axis]), -1, math.prod(values.shape[axis + 1 :]))
    return field.storage.resized(box.swapaxes(1, 2), length).swapaxes(1, 2)
