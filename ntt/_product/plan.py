"""The planner: from the sizes of a product to the cheapest way of computing it.

Everything here is a pure function of numbers. It sees no array, and runs at any size at once.
"""

from __future__ import annotations

import functools
import math

from ntt._backend.interface import Machine
from ntt._base import cutoffs
from ntt._math.moduli import CRT_RANGES, INT64_LIMIT
from ntt._math.sizes import ceil_div
from ntt._product import methods, wide_methods
from ntt._product.requests import Method, Plan, Request


@functools.lru_cache(maxsize=1024)
def plan_product(request: Request, machine: Machine, threads: int) -> Plan:
    """The cheapest plan that is exact."""
    if request.outputs == 0:
        return Plan(request, Method.EMPTY, 0, 0)
    if request.widths:
        return wide_methods.cheapest(request, request.widths, machine, threads)
    if request.way == "stored":
        return methods.stored(request, machine, threads)
    # A result below 2^63 in magnitude is known from its residue modulo 2^64.
    fits_word = request.mod is not None or (request.base is None and request.bound < INT64_LIMIT)
    if request.way == "direct" and fits_word:
        return methods.direct(request, machine)
    if request.way == "direct":
        return wide_methods.direct_ints(request, 0)
    best = methods.whole(request, machine, threads)
    for other in (
        methods.direct(request, machine) if fits_word and request.way == "auto" else None,
        methods.overlap_save(request, machine, threads),
        methods.overlap_add(request, machine, threads) if best.primes != (request.mod,) else None,
    ):
        if other and other.cost < best.cost:
            best = other
    return best


# ---- Integers ----


@functools.lru_cache(maxsize=256)
def plan_integers(x_bits: int, y_bits: int, square: bool, machine: Machine, threads: int) -> Plan:
    """The product of two ints, the longer first, as one of digits in a power-of-two base."""
    bits = digit_bits(x_bits, y_bits, machine, threads)
    request = digits_request(ceil_div(x_bits, bits), ceil_div(y_bits, bits), 1 << bits, square)
    return plan_product(request, machine, threads)


def digits_request(longer: int, shorter: int, base: int, square: bool) -> Request:
    """For all the digits of the product of two natural numbers with that many."""
    bound, count = digit_bound(shorter, base), longer + shorter
    return Request((1, longer), (1, shorter), 0, count, bound, None, base, base, square)


def prefers_builtin(x_bits: int, y_bits: int, machine: Machine) -> bool:
    """Whether CPython's own product of ints is faster than any plan."""
    costs, longer = machine.costs, x_bits if x_bits > y_bits else y_bits
    return x_bits * y_bits < costs.builtin_per_bit * longer + costs.builtin_bits**2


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
    best, least = 0, math.inf
    for primes in 2, 3, 4:
        bits = widest_digit(min(x_bits, y_bits), primes)
        kept = methods.layout_for((x_bits + y_bits) // bits + 1, machine.truncates, threads).kept
        # Counted in digits. Cutting at any width but 64 is slower.
        work = primes * (kept + cutoffs.DIGITS_PER_CALL) + (kept // 2 if bits < 64 else 0)
        if work < least:
            best, least = bits, work
        if bits == 64:
            break
    return best
