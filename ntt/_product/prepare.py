"""From operands to a plan that may run: crop them, measure them, plan, and check the memory."""

from __future__ import annotations

import numpy as np

from ntt._backend import engines
from ntt._backend.exact import extremes, narrowed, residues_of_words, widest
from ntt._base import memory
from ntt._base.types import Array
from ntt._base.workers import workers
from ntt._math.modes import needed_terms
from ntt._math.number_theory import MANY_PRIMES_BITS
from ntt._product import measure
from ntt._product.methods import primes_for
from ntt._product.plan import plan_product
from ntt._product.requests import SHORTEST, Method, Plan, Request, Widths
from ntt._product.wide_methods import may_have_outliers, prefers_direct_ints

Prepared = tuple[Plan, Array, Array]  # a plan, and the rows that it multiplies


def admitted(plan: Plan) -> Plan:
    """The one check of a product's memory. No plan runs without it."""
    memory.require(plan.memory, "this product", "use ntt.distributed or smaller input")
    return plan


def require_room(bits: int, job: str) -> None:
    """Refuse a job of many products at once, if its last, with that many bits, cannot fit."""
    memory.require(bits // 8 * engines.current().machine.integer_footprint, job)


def planned(request: Request) -> Plan:
    """The admitted plan on the engine in use, for a request that needs no measuring."""
    return admitted(plan_product(request, engines.current().machine, workers()))


def prepare_modular(a: Array, b: Array, mod: int, start: int, stop: int, way: str) -> Prepared:
    """For terms start..stop of a * b modulo a word. The operands are residues, or any int64."""
    square, machine = a is b, engines.current().machine
    a, b, start, stop = _cropped(a, b, start, stop)
    bound = b.shape[1] * (mod - 1) ** 2
    request = Request(a.shape, b.shape, start, stop, bound, mod, None, mod, square, way)
    plan = plan_product(request, machine, workers())
    if plan.primes == (mod,):  # a transform reduces words as it reads them, for free
        return admitted(plan), a, b
    if a.dtype.kind == "i":
        a = residues_of_words(a, mod)
    if square:
        b = a
    elif b.dtype.kind == "i":
        b = residues_of_words(b, mod)
    if plan.primes:
        # Small values may need fewer primes. The first few usually show that a scan is futile.
        glimpse = b.shape[1] * int(a[0, :8].max()) * int(b[0, :8].max()) // 256
        if primes_for(request._replace(bound=glimpse), plan.layout.length, machine) != plan.primes:
            bound = measure.coefficient_bound(a, b, extremes(a)[1], extremes(b)[1], signed=False)
            plan = plan_product(request._replace(bound=bound), machine, workers())
    return admitted(plan), a, b


def prepare_limbs(a: Array, b: Array, mod: int, start: int, stop: int, way: str) -> Prepared:
    """For terms start..stop of a * b modulo a wider number. The operands are residues in limbs."""
    square, kernels = a is b, engines.multiword()
    a, b, start, stop = _cropped(a, b, start, stop)
    widths = Widths(kernels.widest(a), kernels.widest(b))
    request = Request(a.shape, b.shape, start, stop, 0, mod, square=square, way=way, widths=widths)
    return planned(request), a, b


def prefers_many_primes(terms: int, rows: int, mod: int) -> bool:
    """Whether stored transforms can serve, and pay, for products of that length in limbs."""
    bits, shape = mod.bit_length(), (rows, terms // 2 + 1)
    # Twice the length, rounded up to a power of two, has at most two bits more than `terms`.
    if 2 * terms <= SHORTEST or 2 * bits + terms.bit_length() + 2 > MANY_PRIMES_BITS:
        return False
    request = Request(shape, shape, 0, terms, 0, mod, widths=Widths(bits, bits))
    return bool(plan_product(request, engines.current().machine, workers()).primes)


def prepare_exact(a: Array, b: Array, start: int, stop: int, way: str) -> Prepared:
    """For terms start..stop of a * b over the integers. The operands are any exact arrays."""
    square = a is b
    a, b, start, stop = _cropped(a, b, start, stop)
    a = narrowed(a)
    b = a if square else narrowed(b)
    if a.dtype == object or b.dtype == object:
        a = a.astype(object, copy=False)
        b = a if square else b.astype(object, copy=False)
        widths = _widths(a, b, way) if start < stop else None
        request = Request(a.shape, b.shape, start, stop, 0, square=square, way=way, widths=widths)
        plan = planned(request)
        if widths and plan.primes:  # whose kernels take limbs
            a = engines.multiword().from_ints(a, widths.a_bits)
            b = a if square else engines.multiword().from_ints(b, widths.b_bits)
        return plan, a, b
    (a_least, a_greatest), (b_least, b_greatest) = extremes(a), extremes(b)
    a_largest, b_largest = max(-a_least, a_greatest), max(-b_least, b_greatest)
    bound = measure.coefficient_bound(a, b, a_largest, b_largest, signed=True)
    limit = max(a_largest, b_largest) + 1
    plan = planned(Request(a.shape, b.shape, start, stop, bound, None, None, limit, square, way))
    if plan.method is Method.DIRECT_INTS:
        return plan, a.astype(object), b.astype(object)
    if min(a_least, b_least) >= 0:
        a = a.view(np.uint64)
        b = a if square else b.view(np.uint64)
    return plan, a, b


def _cropped(a: Array, b: Array, start: int, stop: int) -> tuple[Array, Array, int, int]:
    """Rows of just the terms that a window needs, the longer first, and that window among them.

    The window ends where the product does.
    """
    a_terms, b_terms, first = needed_terms(a.shape[-1], b.shape[-1], start, stop)
    x = a[None, a_terms] if a.ndim == 1 else a[:, a_terms]
    y = x if a is b else b[None, b_terms] if b.ndim == 1 else b[:, b_terms]
    if x.shape[1] < y.shape[1]:
        x, y = y, x
    if y.shape[1] == 0:
        return x, y, 0, 0
    return x, y, first, min(first + stop - start, x.shape[1] + y.shape[1] - 1)


def _widths(a: Array, b: Array, way: str) -> Widths:
    """Only as much as the planner will look at, since each figure takes a pass over Python ints."""
    a_bits, b_bits = widest(a), widest(b)
    if prefers_direct_ints(b.shape[1], min(a_bits, b_bits), way):
        return Widths(a_bits, b_bits, False, measure.result_bits(a, b))
    if len(a) == len(b) == 1 and may_have_outliers(a_bits, b_bits):  # noqa: SIM102
        if len(measure.outliers(a[0], b[0])) or len(measure.outliers(b[0], a[0])):
            return Widths(a_bits, b_bits, True, measure.result_bits(a, b))
    return Widths(a_bits, b_bits)
