"""Products of two ints, by the method that the planner picks: CPython, one call, or transforms."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from ntt._base import cutoffs, target
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._base.workers import set_workers, workers
from ntt._core.exact import widest
from ntt._core.product import spectra, words
from ntt._core.product.plan import method_without_plan, plan_integers, plan_stored_factor
from ntt._core.product.prepare import admitted
from ntt._core.product.requests import Method, Plan
from ntt._engines.interface import Engine
from ntt._engines.native.linear import times

_BUILTIN = Method.BUILTIN  # a member is slow to look up


def multiply(engine: Engine, x: int, y: int) -> int:
    """x * y. The factors may be of a subclass of int."""
    method = method_without_plan(x.bit_length(), y.bit_length(), engine.machine)
    if method is _BUILTIN:
        return times(x, y)
    if method:
        return engine.midsize.multiply(x, y)
    return _by_plan(engine, x, y, "auto")


def multiply_by_transform(engine: Engine, x: int, y: int) -> int:
    """x * y, by planned transforms at any size."""
    return _by_plan(engine, x, y, "ntt") if x and y else 0


def _by_plan(engine: Engine, x: int, y: int, way: str) -> int:
    if x.bit_length() < y.bit_length():
        x, y = y, x
    square = x is y or x == y
    plan = plan_integers(x.bit_length(), y.bit_length(), square, engine.machine, workers(), way)
    admitted(plan)
    if target.IS_BUNDLE:
        return _in_digits(engine, plan, x, y)
    if plan.method is Method.ONE_CALL:
        return engine.midsize.multiply_long(x, x if square else y, plan.threads)
    with set_workers(plan.threads):
        return _in_digits(engine, plan, x, y)


def _in_digits(engine: Engine, plan: Plan, x: int, y: int) -> int:
    """Digits are coefficients, and carries turn the result into digits."""
    request = plan.request
    conversions = engine.conversions
    bits = request.limit.bit_length() - 1
    x_count, y_count = request.a_shape[1], request.b_shape[1]
    # Not from the arena, which would keep it. It is large enough for the result to take its place.
    both = np.empty(request.stop * 16 // 15 + 8, np.uint64)
    a = conversions.split_int(x, bits, both[:x_count])[None]
    b = a if request.square else conversions.split_int(y, bits, both[x_count:][:y_count])[None]
    digits = words.by_transform(engine, plan, a, b)[0]
    del a, b, both
    return conversions.join_int(digits, bits, (x < 0) != (y < 0))


def multiply_termwise(engine: Engine, a: Array, b: Array) -> Array:
    """a * b for arrays of Python ints, which broadcast."""
    if widest(engine, b) <= cutoffs.SHORT_OPERATOR_BITS:
        return np.asarray(a * b)
    return np.asarray(np.frompyfunc(functools.partial(multiply, engine), 2, 1)(a, b))


def multiplier(engine: Engine, y: int, x_bits: int, uses: float) -> Callable[[int], int]:
    """x -> x * y, for y > 0 and so many x of up to `x_bits` bits. A long y is transformed once."""
    plan = plan_stored_factor(x_bits, y.bit_length(), uses, engine.machine, workers())
    if plan is None:
        return functools.partial(multiply, engine, y)
    request = admitted(plan).request
    bits = request.limit.bit_length() - 1

    def digits_of(number: int, most_bits: int) -> Array:
        out = engine.kernels.empty(ceil_div(most_bits, bits))
        return engine.conversions.split_int(number, bits, out)

    spectrum = spectra.transform(engine, plan, digits_of(y, y.bit_length()))

    def times_y(x: int) -> int:
        if x < 0 or x.bit_length() > x_bits:
            return multiply(engine, x, y)
        residues = spectra.dot(engine, plan, [(digits_of(x, x_bits), spectrum)], 0, request.stop)
        digits = spectra.recombine(engine, plan, residues)[0]
        return engine.conversions.join_int(digits, bits, False)

    return times_y
