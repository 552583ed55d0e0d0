"""The plans that only ints have: one long kernel call, and a weighted transform. Also threads."""

from __future__ import annotations

import math

from ntt._base import cutoffs
from ntt._base.math.moduli import CRT_PRIMES, WEIGHTED_PRIMES
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._core.product.methods import transforms_cost
from ntt._core.product.requests import SHORTEST, Method, Plan, Request
from ntt._engines.interface import LONG_FACTOR_BITS, PAIR_BITS, Layout, Machine

# The pieces of a lopsided product take 4 times the memory of the result. Their scratch and the
# spectra of the shorter factor add less than 1 more, if a piece is at most this share of the whole.
_LONGEST_PIECE = 1 / 8
# The digits of _cpp/multiword/wrapping.hpp have this many bits.
_NARROWEST_DIGIT = 8
_WIDEST_DIGIT = 62


def threads_for(cost: float, most: int) -> int:
    """As many threads as each get enough of that cost to pay for their start."""
    return max(1, min(most, int(cost // cutoffs.COST_PER_THREAD)))


def prefers_one_call(in_digits: Plan, shorter_bits: int, machine: Machine) -> bool:
    """Whether it beats that plan. Only short pieces of a very lopsided product are faster."""
    if not machine.multiword or shorter_bits > LONG_FACTOR_BITS:
        return False
    is_cut = in_digits.method is Method.OVERLAP_SAVE
    return not is_cut or in_digits.layout.length > _LONGEST_PIECE * in_digits.request.stop


def one_call(in_digits: Plan, x_bits: int, y_bits: int, machine: Machine) -> Plan:
    """The plan that reads the digits of both ints where they lie, and writes the result's."""
    terms = ceil_div(x_bits, PAIR_BITS) + ceil_div(y_bits, PAIR_BITS)
    request = in_digits.request
    return Plan(
        request=request,
        method=Method.ONE_CALL,
        cost=transforms_cost(CRT_PRIMES[:3], 2 if request.square else 3, terms, machine),
        memory=8 * 5 * terms,  # the result, three primes' residues, and less than 1 for the rest
        threads=in_digits.threads,
    )


def widest_weighted_digit(digits: int, primes: int) -> int:
    """The most bits in a digit, so that the product of the primes exceeds 2^(b + 1).

    That is the bound of _cpp/multiword/wrapping.hpp: 2^b >= 4n * 4^w, for n digits of w bits.
    """
    most = math.prod(WEIGHTED_PRIMES[:primes]).bit_length() - 2  # for b
    return min(_WIDEST_DIGIT, (most - (4 * digits - 1).bit_length()) // 2)


def _weighted_length(bits: int, primes: int, parts: int, longest_part: int) -> int | None:
    """The least length of `parts` times a power of two that holds that many bits."""
    part = max(SHORTEST, power_of_two_at_least(ceil_div(bits, parts * _WIDEST_DIGIT)))
    while part <= longest_part and bits >= _NARROWEST_DIGIT * parts * part:
        if bits <= parts * part * widest_weighted_digit(parts * part, primes):
            return parts * part
        part *= 2
    return None


def weighted(bits: int, sign: int, machine: Machine) -> Plan | None:
    """The plan for squares and products modulo 2^bits - sign. None if they cannot wrap around."""
    if not machine.multiword:
        return None
    longest = machine.longest_transform(WEIGHTED_PRIMES[0])
    longest_part = longest if sign > 0 else longest // 2  # x^n + 1 is half of x^(2n) - 1
    plans = []
    for count in 2, 3:
        for parts in 1, 3:
            length = _weighted_length(bits, count, parts, longest_part)
            if length:
                plans.append(_weighted_plan(bits, WEIGHTED_PRIMES[:count], length, machine))
    return min(plans, key=lambda plan: plan.cost, default=None)


def _weighted_plan(bits: int, primes: tuple[int, ...], length: int, machine: Machine) -> Plan:
    base = 1 << ceil_div(bits, length)
    request = Request(
        a_shape=(1, length),
        b_shape=(1, length),
        start=0,
        stop=length,
        bound=4 * length * base**2,
        base=base,
    )
    return Plan(
        request=request,
        method=Method.WEIGHTED,
        cost=transforms_cost(primes[:1], 2 * len(primes), length, machine),  # in one call
        # The residues, those of the second factor, the digits of all three numbers, and the tables.
        memory=8 * (len(primes) + 5) * length,
        primes=primes,
        layout=Layout(length=length, block=length, kept=length),
    )
