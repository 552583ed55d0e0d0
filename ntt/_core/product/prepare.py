"""From operands to a plan that may run: crop them, measure them, plan, and check the memory."""

from __future__ import annotations

import numpy as np

from ntt._base import memory
from ntt._base.math.modes import needed_terms
from ntt._base.math.number_theory import MANY_PRIMES_BITS
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._core.exact import narrowed, residues_of_words, widest, word_extremes
from ntt._core.product import measure
from ntt._core.product.methods import primes_for
from ntt._core.product.plan import plan_product
from ntt._core.product.requests import SHORTEST, Method, Plan, Request, Widths
from ntt._core.product.wide_methods import may_have_outliers, prefers_direct_ints
from ntt._engines.interface import Engine

Prepared = tuple[Plan, Array, Array]  # a plan, and the rows that it multiplies


def admitted(plan: Plan) -> Plan:
    """The one check of a product's memory. No plan runs without it."""
    memory.require(plan.memory, "this product", "use ntt.distributed or smaller input")
    return plan


def planned(engine: Engine, request: Request) -> Plan:
    """The admitted plan for a request that needs no measuring."""
    return admitted(plan_product(request, engine.machine, workers()))


def prepare_modular(
    engine: Engine, a: Array, b: Array, mod: int, start: int, stop: int, way: str
) -> Prepared:
    """Plan terms start..stop of a * b modulo a word. The operands are residues, or any int64."""
    square = a is b
    a, b, start, stop = _cropped(a, b, start, stop)
    bound = b.shape[1] * (mod - 1) ** 2
    request = Request(
        a_shape=a.shape,
        b_shape=b.shape,
        start=start,
        stop=stop,
        bound=bound,
        mod=mod,
        limit=mod,
        square=square,
        way=way,
    )
    plan = plan_product(request, engine.machine, workers())
    if plan.primes == (mod,):  # a transform reduces words as it reads them, for free
        return admitted(plan), a, b
    if a.dtype.kind == "i":
        a = residues_of_words(engine, a, mod)
    if square:
        b = a
    elif b.dtype.kind == "i":
        b = residues_of_words(engine, b, mod)
    if plan.primes and _may_need_fewer_primes(engine, plan, a, b):
        a_largest, b_largest = word_extremes(engine, a)[1], word_extremes(engine, b)[1]
        bound = measure.coefficient_bound(a, b, a_largest, b_largest, signed=False)
        plan = plan_product(request._replace(bound=bound), engine.machine, workers())
    return admitted(plan), a, b


def _may_need_fewer_primes(engine: Engine, plan: Plan, a: Array, b: Array) -> bool:
    """Whether the values may be small enough to save a prime, judged by the first few."""
    guess = b.shape[1] * int(a[0, :8].max()) * int(b[0, :8].max()) // 256
    request = plan.request._replace(bound=guess)
    return primes_for(request, plan.layout.length, engine.machine) != plan.primes


def prepare_limbs(
    engine: Engine, a: Array, b: Array, mod: int, start: int, stop: int, way: str
) -> Prepared:
    """Plan terms start..stop of a * b modulo a wider number. The operands are residues in limbs."""
    square = a is b
    a, b, start, stop = _cropped(a, b, start, stop)
    widths = Widths(a_bits=engine.multiword.widest(a), b_bits=engine.multiword.widest(b))
    request = Request(
        a_shape=a.shape,
        b_shape=b.shape,
        start=start,
        stop=stop,
        bound=0,
        mod=mod,
        square=square,
        way=way,
        widths=widths,
    )
    return planned(engine, request), a, b


def prefers_many_primes(engine: Engine, terms: int, rows: int, pairs: int, mod: int) -> bool:
    """Whether stored transforms can serve, and pay, for products of that length in limbs."""
    bits = mod.bit_length()
    products = pairs * 2 * terms  # in one sum, as the length is less than twice the terms
    if 2 * terms <= SHORTEST or 2 * bits + products.bit_length() > MANY_PRIMES_BITS:
        return False
    shape = rows, terms // 2 + 1
    widths = Widths(a_bits=bits, b_bits=bits)
    request = Request(
        a_shape=shape, b_shape=shape, start=0, stop=terms, bound=0, mod=mod, widths=widths
    )
    return bool(plan_product(request, engine.machine, workers()).primes)


def prepare_exact(engine: Engine, a: Array, b: Array, start: int, stop: int, way: str) -> Prepared:
    """Plan terms start..stop of a * b over the integers. The operands are any exact arrays."""
    square = a is b
    a, b, start, stop = _cropped(a, b, start, stop)
    request = Request(
        a_shape=a.shape, b_shape=b.shape, start=start, stop=stop, bound=0, square=square, way=way
    )
    a = narrowed(engine, a)
    b = a if square else narrowed(engine, b)
    if a.dtype == object or b.dtype == object:
        return _prepare_ints(engine, request, a, b)
    return _prepare_words(engine, request, a, b)


def _prepare_ints(engine: Engine, request: Request, a: Array, b: Array) -> Prepared:
    a = a.astype(object, copy=False)
    b = a if request.square else b.astype(object, copy=False)
    widths = _widths(engine, a, b, request.way) if request.outputs else None
    plan = planned(engine, request._replace(widths=widths))
    if widths and plan.primes:  # whose kernels take limbs
        a = engine.multiword.from_ints(a, widths.a_bits)
        b = a if request.square else engine.multiword.from_ints(b, widths.b_bits)
    return plan, a, b


def _prepare_words(engine: Engine, request: Request, a: Array, b: Array) -> Prepared:
    a_least, a_greatest = word_extremes(engine, a)
    b_least, b_greatest = word_extremes(engine, b)
    a_largest, b_largest = max(-a_least, a_greatest), max(-b_least, b_greatest)
    bound = measure.coefficient_bound(a, b, a_largest, b_largest, signed=True)
    plan = planned(engine, request._replace(bound=bound, limit=max(a_largest, b_largest) + 1))
    if plan.method is Method.DIRECT_INTS:
        return plan, a.astype(object), b.astype(object)
    if min(a_least, b_least) >= 0:
        a = a.view(np.uint64)
        b = a if request.square else b.view(np.uint64)
    return plan, a, b


def _cropped(a: Array, b: Array, start: int, stop: int) -> tuple[Array, Array, int, int]:
    """Rows of just the terms that a window needs, the longer first, and that window among them.

    The window ends where the product does.
    """
    a_terms, b_terms, first = needed_terms(a.shape[-1], b.shape[-1], start, stop)
    x = a[None, a_terms] if a.ndim == 1 else a[:, a_terms]
    y = x
    if b is not a:
        y = b[None, b_terms] if b.ndim == 1 else b[:, b_terms]
    if x.shape[1] < y.shape[1]:
        x, y = y, x
    if y.shape[1] == 0:
        return x, y, 0, 0
    return x, y, first, min(first + stop - start, x.shape[1] + y.shape[1] - 1)


def _widths(engine: Engine, a: Array, b: Array, way: str) -> Widths:
    """Measure only what the planner will look at, as each figure takes a pass over Python ints."""
    a_bits, b_bits = widest(engine, a), widest(engine, b)
    if prefers_direct_ints(b.shape[1], min(a_bits, b_bits), way):
        return Widths(a_bits=a_bits, b_bits=b_bits, result_bits=measure.result_bits(a, b))
    may_be_uneven = len(a) == len(b) == 1 and may_have_outliers(a_bits, b_bits)
    if may_be_uneven and (len(measure.outliers(a[0], b[0])) or len(measure.outliers(b[0], a[0]))):
        return Widths(
            a_bits=a_bits, b_bits=b_bits, outliers=True, result_bits=measure.result_bits(a, b)
        )
    return Widths(a_bits=a_bits, b_bits=b_bits)
