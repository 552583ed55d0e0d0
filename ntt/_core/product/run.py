"""The executor, and the methods for wide coefficients that hand their work on to further plans."""

from __future__ import annotations

import numpy as np

from ntt._base.math import kronecker
from ntt._base.types import Array
from ntt._core.product import ints, limbs, measure, spectra, words
from ntt._core.product.prepare import prepare_exact
from ntt._core.product.requests import Method, Plan
from ntt._engines.interface import Engine


def execute(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    """The rows that an admitted plan asks for. It makes no choice of its own."""
    if plan.primes:
        residues = words.BY_TRANSFORM[plan.method](engine, plan, a, b)
        return spectra.recombine(engine, plan, residues)
    return _WITHOUT_PRIMES[plan.method](engine, plan, a, b)


def _empty(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    shape = request.rows, request.stop - request.start
    if request.mod is None:
        return np.zeros(shape, np.int64)
    return np.zeros(shape, a.dtype if request.widths else np.uint64)


def _direct_ints(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    out = np.zeros((plan.request.rows, a.shape[1] + b.shape[1] - 1), object)
    for j in range(b.shape[1]):
        out[:, j : j + a.shape[1]] += ints.multiply_termwise(engine, a, b[:, j : j + 1])
    return out[:, plan.request.start : plan.request.stop]


def _packed(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    conversions = engine.conversions
    assert request.widths
    slot = kronecker.slot_bits(b.shape[1], request.widths.a_bits + request.widths.b_bits)
    multiply = ints.multiply if request.way == "auto" else ints.multiply_by_transform
    total = a.shape[1] + b.shape[1] - 1
    out = np.empty((request.rows, request.stop - request.start), object)
    for i in range(len(out)):
        x = conversions.pack(a[i % len(a)].tolist(), slot)
        y = x if request.square else conversions.pack(b[i % len(b)].tolist(), slot)
        terms = conversions.unpack(multiply(engine, x, y), slot, total)
        row = np.fromiter(terms, object, total)
        out[i] = row[request.start : request.stop]
    return out


def _row_by_row(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    out = np.empty((request.rows, request.stop - request.start), object)
    for i in range(len(out)):
        x = a[i % len(a)]
        y = x if request.square else b[i % len(b)]
        prepared = prepare_exact(engine, x, y, request.start, request.stop, request.way)
        out[i] = execute(engine, *prepared)[0]
    return out


def _outliers_apart(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    uneven, other = a[0], b[0]
    outliers = measure.outliers(uneven, other)
    if not len(outliers):
        uneven, other = other, uneven
        outliers = measure.outliers(uneven, other)
    rest = uneven.copy()
    rest[outliers] = 0
    prepared = prepare_exact(engine, rest, other, 0, len(rest) + len(other) - 1, plan.request.way)
    out = execute(engine, *prepared).astype(object)
    present = np.flatnonzero(other)
    for i in outliers:
        out[0, present + i] += ints.multiply_termwise(engine, other[present], uneven[i : i + 1])
    return out[:, plan.request.start : plan.request.stop]


_WITHOUT_PRIMES = {
    Method.DIRECT: words.direct,
    Method.EMPTY: _empty,
    Method.DIRECT_INTS: _direct_ints,
    Method.DIRECT_LIMBS: limbs.direct,
    Method.PACKED_LIMBS: limbs.packed,
    Method.PACKED: _packed,
    Method.ROW_BY_ROW: _row_by_row,
    Method.OUTLIERS_APART: _outliers_apart,
}
