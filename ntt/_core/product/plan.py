"""The planner: from the sizes of a product to the cheapest way of computing it.

Everything here is a pure function of numbers. It sees no array, and runs at any size at once.
"""

from __future__ import annotations

import functools
import math

from ntt._base import cutoffs, target
from ntt._base.math.moduli import CRT_RANGES, INT64_LIMIT
from ntt._base.math.sizes import ceil_div
from ntt._core.product import int_methods, methods, wide_methods
from ntt._core.product.requests import Method, Plan, Request, stored_request
from ntt._engines.interface import Machine


@functools.lru_cache(maxsize=1024)
def plan_product(request: Request, machine: Machine, threads: int) -> Plan:
    """The cheapest plan that is exact."""
    if request.outputs == 0:
        return Plan(request=request, method=Method.EMPTY, cost=0, memory=0)
    if request.widths:
        return wide_methods.cheapest(request, request.widths, machine, threads)
    if request.way == "stored":
        return methods.stored(request, machine, threads)
    # A result below 2^63 in magnitude is known from its residue modulo 2^64.
    fits_word = request.mod is not None or (request.base is None and request.bound < INT64_LIMIT)
    if request.way == "direct" and fits_word:
        return methods.direct(request, machine)
    if request.way == "direct":
        return wide_methods.direct_ints(request, result_bits=0)
    best = methods.whole(request, machine, threads)
    others: list[Plan | None] = []
    if fits_word and request.way == "auto":
        others.append(methods.direct(request, machine))
    others.append(methods.overlap_save(request, machine, threads))
    if best.primes != (request.mod,):
        others.append(methods.overlap_add(request, machine, threads))
    for other in others:
        if other and other.cost < best.cost:
            best = other
    return best


# ---- Integers ----


# A member of an enum is slow to look up.
_BUILTIN = Method.BUILTIN
_ONE_CALL = Method.ONE_CALL


def method_without_plan(x_bits: int, y_bits: int, machine: Machine) -> Method | None:
    """The method for a product of ints that is too short to afford a plan. None for any other."""
    area = x_bits * y_bits
    if area < cutoffs.BUILTIN_AREA:
        return _BUILTIN
    shorter, longer = (x_bits, y_bits) if x_bits < y_bits else (y_bits, x_bits)
    if shorter <= cutoffs.NARROW_FACTOR_BITS:
        return _BUILTIN
    if machine.midsize and shorter + longer <= cutoffs.MIDSIZE_BITS:
        if target.IS_BUNDLE or longer <= cutoffs.LONG_BITS:
            return _ONE_CALL
        if shorter * machine.leaves[1] < 64 * cutoffs.TRANSFORM_LIMBS:  # it needs no transform
            return _ONE_CALL
    costs = machine.costs
    return _BUILTIN if area < costs.builtin_per_bit * longer + costs.builtin_bits**2 else None


@functools.lru_cache(maxsize=256)
def plan_integers(
    x_bits: int, y_bits: int, square: bool, machine: Machine, threads: int, way: str = "auto"
) -> Plan:
    """The product of two ints, the longer first, as one of digits in a power-of-two base."""
    plan = _in_digits(x_bits, y_bits, square, machine, threads)
    if target.IS_BUNDLE:
        return plan
    threads = int_methods.threads_for(plan.cost, threads)
    plan = _in_digits(x_bits, y_bits, square, machine, threads)._replace(threads=threads)
    if way == "auto" and int_methods.prefers_one_call(plan, y_bits, machine):
        return int_methods.one_call(plan, x_bits, y_bits, machine)
    return plan


def _in_digits(x_bits: int, y_bits: int, square: bool, machine: Machine, threads: int) -> Plan:
    bits = digit_bits(x_bits, y_bits, machine, threads)
    request = digits_request(ceil_div(x_bits, bits), ceil_div(y_bits, bits), 1 << bits, square)
    return plan_product(request, machine, threads)


def plan_stored_factor(
    x_bits: int, y_bits: int, uses: float, machine: Machine, threads: int
) -> Plan | None:
    """The plan for `uses` products of one y, transformed once. None if that would not pay."""
    if method_without_plan(x_bits, y_bits, machine) or y_bits > 3 * x_bits:
        return None
    if machine.multiword and uses <= cutoffs.UNSTORED_USES:
        return None
    bits = digit_bits(x_bits, y_bits, machine, threads)
    x_count, y_count = ceil_div(x_bits, bits), ceil_div(y_bits, bits)
    bound = digit_bound(min(x_count, y_count), 1 << bits)
    request = stored_request(rows=(1, 1), terms=x_count + y_count, bound=bound, base=1 << bits)
    return plan_product(request, machine, threads)


def digits_request(longer: int, shorter: int, base: int, square: bool) -> Request:
    """The request for the whole product of two natural numbers with that many digits."""
    return Request(
        a_shape=(1, longer),
        b_shape=(1, shorter),
        start=0,
        stop=longer + shorter,
        bound=digit_bound(shorter, base),
        base=base,
        limit=base,
        square=square,
    )


def product_bytes(bits: int, machine: Machine) -> int:
    """The memory that a product of ints takes, if it has that many bits."""
    return bits // 8 * machine.integer_footprint


def digit_bound(terms: int, base: int) -> int:
    """The largest coefficient before carrying: `terms` products of two digits."""
    return terms * (base - 1) ** 2


def widest_digit(shorter_bits: int, primes: int) -> int:
    """The most bits in a digit, up to 64, that so many primes can multiply exactly."""
    limit = CRT_RANGES[primes - 1]
    spare_bits = limit.bit_length() - (shorter_bits // 64).bit_length()
    bits = min(64, (spare_bits + 1) // 2)
    while digit_bound(ceil_div(shorter_bits, bits), 1 << bits) >= limit:
        bits -= 1
    return bits


def digit_bits(x_bits: int, y_bits: int, machine: Machine, threads: int) -> int:
    """The size of digit with the least work: more primes allow wider digits, and so fewer."""
    best = 0
    least = math.inf
    for primes in 2, 3, 4:
        bits = widest_digit(min(x_bits, y_bits), primes)
        kept = methods.layout_for((x_bits + y_bits) // bits + 1, machine.truncates, threads).kept
        # Counted in digits. Cutting at any width but 64 is slower.
        work = primes * (kept + cutoffs.DIGITS_PER_CALL) + (kept // 2 if bits < 64 else 0)
        if work < least:
            best = bits
            least = work
        if bits == 64:
            break
    return best
