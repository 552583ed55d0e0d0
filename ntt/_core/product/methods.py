"""The lengths and primes of transforms, and the cost and memory of each method on words."""

from __future__ import annotations

import functools
import math

from ntt._base import cutoffs
from ntt._base.math.moduli import (
    HALF_WORD,
    NARROW_LIMIT,
    NARROW_PRIME,
    NARROW_PRIMES,
    WORD,
    crt_primes,
)
from ntt._base.math.number_theory import many_primes
from ntt._base.math.sizes import ceil_div, power_of_two_at_least
from ntt._core.product.requests import SHORTEST, Method, Plan, Request
from ntt._engines.interface import Layout, Machine

_LARGEST_BLOCK = 1 << 22  # Ctrl-C waits for one block
_LONGEST_CACHED = 1 << 19  # up to here, the cache hides the passes that strips would save
_LONGEST_UNSHARED = 1 << 16  # the kernels give no shorter transform a second thread


# ---- Lengths and primes ----


def _blocks(length: int, threads: int) -> int:
    """Few blocks mean few streams through memory, but every thread needs several."""
    if threads == 1:
        return 1 if length <= _LONGEST_CACHED else 4
    return 1 if length <= _LONGEST_UNSHARED else power_of_two_at_least(4 * threads)


@functools.lru_cache(maxsize=256)
def layout_for(terms: int, truncates: bool, threads: int) -> Layout:
    """The cheapest transform that holds `terms` terms. At a power of two, products wrap around."""
    length = max(SHORTEST, power_of_two_at_least(terms))
    smallest = cutoffs.SMALLEST_BLOCK
    block = min(length, _LARGEST_BLOCK, max(smallest, length // _blocks(length, threads)))
    while block > max(smallest, length // 64) and -terms % block > terms // 14:
        block //= 2  # rounding up to whole blocks would waste more than 7%
    kept = ceil_div(terms, block) * block if truncates else length
    return Layout(length=length, block=block, kept=kept)


def primes_for(request: Request, length: int, machine: Machine) -> tuple[int, ...]:
    """The cheapest primes that tell the result, and have transforms of that length.

    The modulus itself needs no bound. Otherwise the product of the primes exceeds the range of a
    coefficient: the bound, or twice that if it has a sign.
    """
    if request.widths:
        return many_primes(request.bound)
    if request.mod is not None and machine.longest_transform(request.mod) >= length:
        return (request.mod,)
    if request.base is not None:
        return crt_primes(request.bound)
    span = request.bound if request.mod is not None else 2 * request.bound
    primes = crt_primes(span)
    if machine.longest_transform(NARROW_PRIME) < length:  # the other narrow ones are as long
        return primes
    if machine.costs.wide_level > 2 * machine.costs.level:
        for count in range(1, len(NARROW_PRIMES) + 1):
            if math.prod(NARROW_PRIMES[:count]) > span:
                return NARROW_PRIMES[:count]
    cheaper = (NARROW_PRIME, *primes[:-1])
    return cheaper if math.prod(cheaper) > span else primes


# ---- The methods, each with its cost and its memory ----


def transforms_cost(primes: tuple[int, ...], count: int, terms: int, machine: Machine) -> float:
    """A transform costs its levels for each term, plus about four for getting in and out."""
    costs = machine.costs
    total = 0.0
    steps = count * terms * ((terms - 1).bit_length() + 4)
    for prime in primes:
        total += costs.call + steps * (costs.level if prime < NARROW_LIMIT else costs.wide_level)
    return total


def _transforms_memory(
    request: Request, primes: tuple[int, ...], rows: int, layout: Layout, machine: Machine
) -> int:
    """The residues of the result for each prime, and the scratch of the transforms."""
    if request.base is not None:
        return machine.integer_footprint * request.outputs * (request.base - 1).bit_length() // 8
    copies = 2 if max(primes) < NARROW_LIMIT else 6  # in NumPy, where narrow ones take half words
    scratch = layout.kept if machine.truncates else copies * rows * layout.kept
    return 8 * (len(primes) * request.outputs + scratch)


def direct(request: Request, machine: Machine) -> Plan:
    costs = machine.costs
    long, short = request.a_shape[1], request.b_shape[1]
    window = request.stop - request.start
    products = request.rows * min(window, long) * short
    if request.rows == 1 and (request.mod in (None, WORD) or request.mod <= HALF_WORD):
        cost = products * costs.lone_product
    else:
        narrow = request.mod in (None, WORD) or request.mod <= costs.narrow_limit
        each = costs.narrow_product if narrow else costs.wide_product
        cost = products * each + min(window, short) * costs.direct_step
    return Plan(request=request, method=Method.DIRECT, cost=cost, memory=8 * request.outputs)


def whole(request: Request, machine: Machine, threads: int) -> Plan:
    a_rows, long = request.a_shape
    b_rows, short = request.b_shape
    rows = request.rows
    total = long + short - 1
    layout = layout_for(max(total, request.stop), machine.truncates, threads)
    # Terms that wrap around do no harm if they land below the window.
    wrapping = max(SHORTEST, power_of_two_at_least(max(request.stop, total - request.start)))
    if wrapping < layout.kept:
        layout = layout_for(wrapping, machine.truncates, threads)
    primes = primes_for(request, layout.length, machine)
    count = 2 * rows  # the transforms of `a`, and those back
    if not request.square:
        count += b_rows if a_rows > 1 else rows
    cost = transforms_cost(primes, count, layout.kept, machine)
    memory = _transforms_memory(request, primes, rows, layout, machine)
    return Plan(
        request=request, method=Method.WHOLE, cost=cost, memory=memory, primes=primes, layout=layout
    )


def stored(request: Request, machine: Machine, threads: int) -> Plan:
    layout = layout_for(request.stop, machine.truncates, threads)
    rows = request.rows
    primes = primes_for(request, layout.length, machine)
    spectra = request.b_shape[0]
    cost = transforms_cost(primes, 2 * rows + spectra, layout.kept, machine)
    memory = _transforms_memory(request, primes, rows, layout, machine)
    memory += 8 * len(primes) * spectra * layout.kept
    return Plan(
        request=request, method=Method.WHOLE, cost=cost, memory=memory, primes=primes, layout=layout
    )


def overlap_save(request: Request, machine: Machine, threads: int) -> Plan | None:
    """The plan for one lopsided product: short transforms, which share the shorter operand's."""
    short = request.b_shape[1]
    window = request.stop - request.start
    if request.rows > 1 or window <= 3 * short:  # so few pieces are not worth costing
        return None
    # Each piece yields its length less the overlap, and a longer one has more levels.
    shortest = max(SHORTEST, cutoffs.SMALLEST_BLOCK, power_of_two_at_least(2 * short))
    own = machine.longest_transform(request.mod) if request.mod else 0
    longest = min(64 * shortest, own) if own >= shortest else 64 * shortest
    length = shortest
    least = math.inf
    for doublings in range((longest // shortest).bit_length()):
        trial = shortest << doublings
        work = (2 * ceil_div(window, trial - short + 1) + 1) * trial * (trial.bit_length() + 5)
        if work < least:
            length = trial
            least = work
    pieces = ceil_div(window, length - short + 1)
    primes = primes_for(request, length, machine)
    layout = layout_for(length, machine.truncates, threads)
    # Cutting the pieces costs about two calls, and one more pass in eight.
    cost = 1.125 * transforms_cost(primes, 2 * pieces + 1, length, machine) + 2 * machine.costs.call
    memory = 8 * (window + length) + _transforms_memory(request, primes, pieces, layout, machine)
    return Plan(
        request=request,
        method=Method.OVERLAP_SAVE,
        cost=cost,
        memory=memory,
        primes=primes,
        layout=layout,
    )


def overlap_add(request: Request, machine: Machine, threads: int) -> Plan | None:
    """The plan for a product too long for transforms modulo its own modulus, where `b` is not.

    Both are cut into parts of one size, at most two for `b`, and each part is transformed once.
    """
    long, short = request.a_shape[1], request.b_shape[1]
    mod = request.mod
    own = machine.longest_transform(mod) if mod else 0
    if not mod or own < max(short, SHORTEST):
        return None
    part = max(ceil_div(long, ceil_div(2 * long, own)), ceil_div(short, 2))
    layout = layout_for(part + min(part, short) - 1, machine.truncates, threads)
    count = 2 * (ceil_div(long, part) + ceil_div(short, part)) - 1
    # Each transform is a call of its own.
    cost = count * transforms_cost((mod,), request.rows, layout.kept, machine)
    memory = 24 * request.rows * (long + short)
    return Plan(
        request=request,
        method=Method.OVERLAP_ADD,
        cost=cost,
        memory=memory,
        primes=(mod,),
        layout=layout,
        part=part,
    )
