"""The executor, and the methods for wide coefficients that hand their work on to further plans."""

from __future__ import annotations

import numpy as np

from ntt._backend import engines
from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._math import kronecker
from ntt._product import limbs, measure, spectra, wide_methods, words
from ntt._product.plan import plan_integers, prefers_builtin
from ntt._product.prepare import admitted, planned, prepare_exact
from ntt._product.requests import Method, Plan


def execute(plan: Plan, a: Array, b: Array) -> Array:
    """The rows that an admitted plan asks for. It makes no choice of its own."""
    if plan.primes:
        return spectra.recombine(plan, _BY_TRANSFORM[plan.method](plan, a, b))
    return _OTHERWISE[plan.method](plan, a, b)


def multiply_ints(x: int, y: int) -> int:
    """x * y, by whichever of CPython and the transform is faster."""
    x_bits, y_bits = x.bit_length(), y.bit_length()
    is_short = x_bits + y_bits < cutoffs.SHORT_BITS
    if is_short or prefers_builtin(x_bits, y_bits, engines.current().machine):
        return x * y
    return multiply_by_transform(x, y)


def multiply_by_transform(x: int, y: int) -> int:
    """x * y: digits are coefficients, and carries turn the result into digits."""
    if not x or not y:
        return 0
    if x.bit_length() < y.bit_length():
        x, y = y, x
    engine = engines.current()
    conversions = engine.conversions
    machine = engine.machine
    plan = admitted(plan_integers(x.bit_length(), y.bit_length(), x == y, machine, workers()))
    request = plan.request
    bits = request.limit.bit_length() - 1
    (_, x_count), (_, y_count) = request.a_shape, request.b_shape
    # Not from the arena, which would keep it: the result is about as large, and takes its place.
    both = np.empty(x_count + y_count * (not request.square), np.uint64)
    a = conversions.split_int(x, bits, both[:x_count])[None]
    b = a if request.square else conversions.split_int(y, bits, both[x_count:])[None]
    digits = execute(plan, a, b)[0]
    del a, b, both
    return conversions.join_int(digits, bits, (x < 0) != (y < 0))


multiply_termwise = np.frompyfunc(multiply_ints, 2, 1)


def _empty(plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    dtype = np.int64 if request.mod is None else a.dtype if request.widths else np.uint64
    return np.zeros((request.rows, request.stop - request.start), dtype)


def _direct_ints(plan: Plan, a: Array, b: Array) -> Array:
    out = np.zeros((plan.request.rows, a.shape[1] + b.shape[1] - 1), object)
    for j in range(b.shape[1]):
        out[:, j : j + a.shape[1]] += a * b[:, j : j + 1]
    return out[:, plan.request.start : plan.request.stop]


def _packed(plan: Plan, a: Array, b: Array) -> Array:
    request, conversions = plan.request, engines.current().conversions
    assert request.widths
    slot = kronecker.slot_bits(b.shape[1], request.widths.a_bits + request.widths.b_bits)
    multiply = multiply_ints if request.way == "auto" else multiply_by_transform
    total = a.shape[1] + b.shape[1] - 1
    out = np.empty((request.rows, request.stop - request.start), object)
    for i in range(len(out)):
        x = conversions.pack(a[i % len(a)].tolist(), slot)
        y = x if request.square else conversions.pack(b[i % len(b)].tolist(), slot)
        row = np.fromiter(conversions.unpack(multiply(x, y), slot, total), object, total)
        out[i] = row[request.start : request.stop]
    return out


def _packed_limbs(plan: Plan, a: Array, b: Array) -> Array:
    request, widths = plan.request, plan.request.widths
    assert widths and request.mod
    slot = wide_methods.slot_limbs(request, widths)
    x = limbs.packed(a, slot)
    y = x if request.square else limbs.packed(b, slot)
    digits = execute(planned(wide_methods.packed_request(request, widths)), x, y)
    return limbs.unpacked(digits, slot, request.mod)


def _row_by_row(plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    out = np.empty((request.rows, request.stop - request.start), object)
    for i in range(len(out)):
        x = a[i % len(a)]
        y = x if request.square else b[i % len(b)]
        out[i] = execute(*prepare_exact(x, y, request.start, request.stop, request.way))[0]
    return out


def _outliers_apart(plan: Plan, a: Array, b: Array) -> Array:
    uneven, other = a[0], b[0]
    outliers = measure.outliers(uneven, other)
    if not len(outliers):
        uneven, other = other, uneven
        outliers = measure.outliers(uneven, other)
    rest = uneven.copy()
    rest[outliers] = 0
    total, present = len(rest) + len(other) - 1, np.flatnonzero(other)
    out = execute(*prepare_exact(rest, other, 0, total, plan.request.way)).astype(object)
    for i in outliers:
        out[0, present + i] += multiply_termwise(other[present], uneven[i : i + 1])
    return out[:, plan.request.start : plan.request.stop]


_BY_TRANSFORM = {
    Method.WHOLE: words.whole,
    Method.OVERLAP_SAVE: words.overlap_save,
    Method.OVERLAP_ADD: words.overlap_add,
}
_OTHERWISE = {
    Method.EMPTY: _empty,
    Method.DIRECT: words.direct,
    Method.DIRECT_INTS: _direct_ints,
    Method.DIRECT_LIMBS: limbs.direct,
    Method.PACKED_LIMBS: _packed_limbs,
    Method.PACKED: _packed,
    Method.ROW_BY_ROW: _row_by_row,
    Method.OUTLIERS_APART: _outliers_apart,
}
