"""The planner: from the sizes of a product to the cheapest way of computing it.

Everything here is a pure function of numbers. It sees no array, and runs at any size at once.
"""

from __future__ import annotations

import enum
import functools
import math
from typing import NamedTuple

from ntt._backend.interface import Layout, Machine
from ntt._base import cutoffs
from ntt._base.arguments import show
from ntt._math.moduli import (
    CRT_PRIMES,
    CRT_RANGES,
    HALF_WORD,
    INT64_LIMIT,
    NARROW_LIMIT,
    NARROW_PRIME,
    NARROW_PRIMES,
    WORD,
    crt_primes,
)
from ntt._math.sizes import ceil_div, power_of_two_at_least

SHORTEST = 16  # no transform is shorter than the widest vector
_LARGEST_BLOCK = 1 << 22  # Ctrl-C waits for one block
_OBJECT_BYTES = 40  # a small Python int, and the pointer to it
_NO_LAYOUT = Layout(0, 0, 0)


class Widths(NamedTuple):
    """What is known of coefficients that are Python ints."""

    a_bits: int
    b_bits: int
    outliers: bool = False  # whether a few are so wide that packing the rest like them is a waste
    result_bits: int = 0  # at least this many in the whole result, where that was worked out


class Request(NamedTuple):
    """Coefficients start..stop of the products of the rows of a and b.

    One row pairs with any number. `b` is not the longer, and neither has a term that the window
    does not need: see `modes.needed_terms`.
    """

    a_shape: tuple[int, int]  # rows, terms
    b_shape: tuple[int, int]
    start: int
    stop: int
    bound: int  # on the magnitude of every coefficient, before it is reduced or carried
    mod: int | None = None  # reduce the result by this, at most 2^64
    base: int | None = None  # or carry it in this base. With neither, it is exact and signed.
    limit: int = WORD  # operands that are unsigned words are below this
    square: bool = False
    way: str = "auto"  # or "direct", or "ntt", or "stored": see `stored_request`
    widths: Widths | None = None  # if the coefficients are not words

    @property
    def rows(self) -> int:
        return self.b_shape[0] if self.a_shape[0] == 1 else self.a_shape[0]

    @property
    def outputs(self) -> int:
        """The number of coefficients in the result."""
        return self.rows * (self.stop - self.start)


class Method(str, enum.Enum):
    EMPTY = "nothing to compute"
    DIRECT = "by the definition"
    WHOLE = "whole operands"
    OVERLAP_SAVE = "overlapping pieces of the longer operand"
    OVERLAP_ADD = "parts of both operands, whose products overlap"
    DIRECT_INTS = "by the definition, in Python ints"
    PACKED = "packed into one product of integers"
    OUTLIERS_APART = "the widest coefficients apart from the rest"
    ROW_BY_ROW = "each row by a plan of its own"


class Plan(NamedTuple):
    request: Request
    method: Method
    cost: float  # a rough time in ns, on one thread
    memory: int  # bytes, beyond the operands
    primes: tuple[int, ...] = ()
    layout: Layout = _NO_LAYOUT
    part: int = 0  # the terms in each part, for OVERLAP_ADD

    def __str__(self) -> str:
        how = self.method.value
        if self.primes:
            length, _, kept = self.layout
            primes = ", ".join(map(str, self.primes))
            how += f", with {kept} values of transforms of length {length} modulo {primes}"
        return f"{how}: about {self.cost / 1e6:.2g} ms and {show(self.memory)} bytes"


@functools.lru_cache(maxsize=1024)
def plan_product(request: Request, machine: Machine, threads: int) -> Plan:
    """The cheapest plan that is exact."""
    if request.outputs == 0:
        return Plan(request, Method.EMPTY, 0, 0)
    if request.widths:
        return _wide(request, request.widths, machine)
    if request.way == "stored":
        return _stored(request, machine, threads)
    # A result below 2^63 in magnitude is known from its residue modulo 2^64.
    fits_word = request.mod is not None or (request.base is None and request.bound < INT64_LIMIT)
    if request.way == "direct":
        return _direct(request, machine) if fits_word else _direct_ints(request, 0)
    best = _whole(request, machine, threads)
    for other in (
        _direct(request, machine) if fits_word and request.way == "auto" else None,
        _overlap_save(request, machine, threads),
        _overlap_add(request, machine, threads) if best.primes != (request.mod,) else None,
    ):
        if other and other.cost < best.cost:
            best = other
    return best


def stored_request(
    rows: tuple[int, int], terms: int, bound: int, mod: int | None = None, base: int | None = None
) -> Request:
    """For products whose operands are transformed once and used again, all by one plan.

    An operand has at most `terms` terms. So has a product, unless `terms` is a power of two from
    SHORTEST up: then it may have more, and is taken modulo x^terms - 1.
    """
    limit = mod or base or WORD
    return Request(
        (rows[0], terms), (rows[1], terms), 0, terms, bound, mod, base, limit, way="stored"
    )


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
        kept = layout_for((x_bits + y_bits) // bits + 1, machine.truncates, threads).kept
        # Counted in digits. Cutting at any width but 64 is slower.
        work = primes * (kept + cutoffs.DIGITS_PER_CALL) + (kept // 2 if bits < 64 else 0)
        if work < least:
            best, least = bits, work
        if bits == 64:
            break
    return best


# ---- Lengths and primes ----


@functools.lru_cache(maxsize=256)
def layout_for(terms: int, truncates: bool, threads: int) -> Layout:
    """The cheapest transform that holds `terms` terms. At a power of two, products wrap around."""
    length, smallest = max(SHORTEST, power_of_two_at_least(terms)), cutoffs.SMALLEST_BLOCK
    # Few blocks mean few streams through memory, but every thread needs several.
    blocks = max(16 if length > 1 << 21 else 8, power_of_two_at_least(4 * threads))
    block = min(length, _LARGEST_BLOCK, max(smallest, length // blocks))
    while block > max(smallest, length // 64) and -terms % block > terms // 25:
        block //= 2  # rounding up to whole blocks would waste more than 4%
    return Layout(length, block, ceil_div(terms, block) * block if truncates else length)


def primes_for(request: Request, length: int, machine: Machine) -> tuple[int, ...]:
    """The cheapest primes that tell the result, and have transforms of that length.

    The modulus itself needs no bound. Otherwise the product of the primes exceeds the range of a
    coefficient: the bound, or twice that if it has a sign.
    """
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


def _transforms_cost(primes: tuple[int, ...], count: int, terms: int, machine: Machine) -> float:
    """A transform costs its levels for each term, plus about four for getting in and out."""
    costs, total = machine.costs, 0.0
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
    copies = (
        2 if max(primes) < NARROW_LIMIT else 6
    )  # in NumPy, which has half words for narrow ones
    scratch = layout.kept if machine.truncates else copies * rows * layout.kept
    return 8 * (len(primes) * request.outputs + scratch)


def _direct(request: Request, machine: Machine) -> Plan:
    costs, (_, long), (_, short) = machine.costs, request.a_shape, request.b_shape
    window = request.stop - request.start
    narrow = request.mod in (None, WORD) or request.mod <= costs.narrow_limit
    each = costs.narrow_product if narrow else costs.wide_product
    products = request.rows * min(window, long) * short
    cost = products * each + min(window, short) * costs.direct_step
    if request.rows == 1 and (request.mod in (None, WORD) or request.mod <= HALF_WORD):
        cost = products * costs.lone_product
    return Plan(request, Method.DIRECT, cost, 8 * request.outputs)


def _whole(request: Request, machine: Machine, threads: int) -> Plan:
    (a_rows, long), (b_rows, short), rows = request.a_shape, request.b_shape, request.rows
    total = long + short - 1
    layout = layout_for(max(total, request.stop), machine.truncates, threads)
    # Terms that wrap around do no harm if they land below the window.
    wrapping = max(SHORTEST, power_of_two_at_least(max(request.stop, total - request.start)))
    if wrapping < layout.kept:
        layout = layout_for(wrapping, machine.truncates, threads)
    primes = primes_for(request, layout.length, machine)
    count = 2 * rows + (0 if request.square else b_rows if a_rows > 1 else rows)
    cost = _transforms_cost(primes, count, layout.kept, machine)
    memory = _transforms_memory(request, primes, rows, layout, machine)
    return Plan(request, Method.WHOLE, cost, memory, primes, layout)


def _stored(request: Request, machine: Machine, threads: int) -> Plan:
    layout, rows = layout_for(request.stop, machine.truncates, threads), request.rows
    primes, spectra = primes_for(request, layout.length, machine), request.b_shape[0]
    cost = _transforms_cost(primes, 2 * rows + spectra, layout.kept, machine)
    memory = _transforms_memory(request, primes, rows, layout, machine)
    memory += 8 * len(primes) * spectra * layout.kept
    return Plan(request, Method.WHOLE, cost, memory, primes, layout)


def _overlap_save(request: Request, machine: Machine, threads: int) -> Plan | None:
    """For one lopsided product: short transforms, which all share that of the shorter operand."""
    short, window = request.b_shape[1], request.stop - request.start
    if request.rows > 1 or window <= 3 * short:  # so few pieces are not worth costing
        return None
    # Each piece yields its length less the overlap, and a longer one has more levels.
    shortest = max(SHORTEST, cutoffs.SMALLEST_BLOCK, power_of_two_at_least(2 * short))
    own = machine.longest_transform(request.mod) if request.mod else 0
    longest = min(64 * shortest, own) if own >= shortest else 64 * shortest
    length, least = shortest, math.inf
    for doublings in range((longest // shortest).bit_length()):
        trial = shortest << doublings
        work = (2 * ceil_div(window, trial - short + 1) + 1) * trial * (trial.bit_length() + 5)
        if work < least:
            length, least = trial, work
    pieces, primes = ceil_div(window, length - short + 1), primes_for(request, length, machine)
    layout = layout_for(length, machine.truncates, threads)
    # Cutting the pieces costs about two calls, and one more pass in eight.
    cost = (
        1.125 * _transforms_cost(primes, 2 * pieces + 1, length, machine) + 2 * machine.costs.call
    )
    memory = 8 * (window + length) + _transforms_memory(request, primes, pieces, layout, machine)
    return Plan(request, Method.OVERLAP_SAVE, cost, memory, primes, layout)


def _overlap_add(request: Request, machine: Machine, threads: int) -> Plan | None:
    """For a product too long for transforms modulo its own modulus, where `b` alone is not.

    Both are cut into parts of one size, at most two for `b`, and each part is transformed once.
    """
    (_, long), (_, short), mod = request.a_shape, request.b_shape, request.mod
    own = machine.longest_transform(mod) if mod else 0
    if not mod or own < max(short, SHORTEST):
        return None
    part = max(ceil_div(long, ceil_div(2 * long, own)), ceil_div(short, 2))
    layout = layout_for(part + min(part, short) - 1, machine.truncates, threads)
    count = 2 * (ceil_div(long, part) + ceil_div(short, part)) - 1
    # Each transform is a call of its own.
    cost = count * _transforms_cost((mod,), request.rows, layout.kept, machine)
    memory = 24 * request.rows * (long + short)
    return Plan(request, Method.OVERLAP_ADD, cost, memory, (mod,), layout, part)


def prefers_direct_ints(short: int, narrower_bits: int, way: str) -> bool:
    few = short <= cutoffs.DIRECT_WIDE_TERMS and narrower_bits < cutoffs.DIRECT_WIDE_BITS
    return way == "direct" or (way == "auto" and few)


def may_have_outliers(a_bits: int, b_bits: int) -> bool:
    """Narrow coefficients cost more as objects than as bits, so no width among them is a waste."""
    return a_bits + b_bits > 4 * cutoffs.OBJECT_BITS


def _direct_ints(request: Request, result_bits: int) -> Plan:
    (_, long), (_, short) = request.a_shape, request.b_shape
    cost = 50.0 * request.rows * long * short
    memory = result_bits // 7 + _OBJECT_BYTES * request.rows * (long + short)
    return Plan(request, Method.DIRECT_INTS, cost, memory)


def _wide(request: Request, widths: Widths, machine: Machine) -> Plan:
    """For coefficients past a word. Apart from outliers, every one is packed like the widest."""
    (_, long), (_, short), rows = request.a_shape, request.b_shape, request.rows
    if prefers_direct_ints(short, min(widths.a_bits, widths.b_bits), request.way):
        return _direct_ints(request, widths.result_bits)
    packed_bits = (long + short - 1) * (widths.a_bits + widths.b_bits + cutoffs.OBJECT_BITS)
    cost = rows * _transforms_cost(CRT_PRIMES[:3], 3, packed_bits // 64 + 1, machine)
    memory = _OBJECT_BYTES * request.outputs
    # The next two hand their work to further plans, and `cost` is the most that those can take.
    if widths.outliers:
        return Plan(request, Method.OUTLIERS_APART, cost, memory + widths.result_bits // 7)
    if rows > 1 and may_have_outliers(widths.a_bits, widths.b_bits):
        return Plan(request, Method.ROW_BY_ROW, cost, memory)
    memory += machine.integer_footprint * packed_bits // 8
    return Plan(request, Method.PACKED, cost, memory)
