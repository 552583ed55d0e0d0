"""The cost and memory of each method for coefficients past a word, and the choice among them."""

from __future__ import annotations

from ntt._base import cutoffs
from ntt._base.math.moduli import CRT_PRIMES, WORD
from ntt._base.math.number_theory import MANY_PRIMES_BITS
from ntt._base.math.sizes import ceil_div
from ntt._core.product import methods
from ntt._core.product.requests import Method, Plan, Request, Widths
from ntt._engines.interface import Machine

_OBJECT_BYTES = 40  # a small Python int, and the pointer to it
# Cutoffs and measures have chosen these, and their costs say little.
_UNRIVALLED = Method.DIRECT_INTS, Method.OUTLIERS_APART


def cheapest(request: Request, widths: Widths, machine: Machine, threads: int) -> Plan:
    if request.way == "stored":
        return _with_crt(methods.stored(request, machine, threads), widths, machine)
    if request.mod is None:
        plans = [_for_ints(request, widths, machine)]
    else:
        plans = _for_limbs(request, widths, request.mod, machine, threads)
    is_settled = request.way == "direct" or plans[0].method in _UNRIVALLED
    bits = _sum_bits(request, widths)
    if machine.multiword and bits <= MANY_PRIMES_BITS and not is_settled:
        bounded = request._replace(bound=(1 << bits) - 1)
        plans.append(_with_crt(_by_transform(bounded, machine, threads), widths, machine))
    return min(plans, key=lambda plan: plan.cost)


def _sum_bits(request: Request, widths: Widths) -> int:
    """A coefficient sums a product for each term of `b` at most, so it is below 2 to this power."""
    return widths.a_bits + widths.b_bits + (request.b_shape[1] - 1).bit_length()


def _by_transform(request: Request, machine: Machine, threads: int) -> Plan:
    whole = methods.whole(request, machine, threads)
    in_pieces = methods.overlap_save(request, machine, threads)
    return in_pieces if in_pieces and in_pieces.cost < whole.cost else whole


# ---- By many primes ----


def _with_crt(plan: Plan, widths: Widths, machine: Machine) -> Plan:
    """The plan, with the cost of the way from wide numbers to their residues and back."""
    request = plan.request
    primes = len(plan.primes)
    a_rows, long = request.a_shape
    b_rows, short = request.b_shape
    inputs = a_rows * long + b_rows * short
    limbs = ceil_div((request.mod or request.bound).bit_length(), 64)
    digits = inputs * ceil_div(max(widths.a_bits, widths.b_bits), 50) + request.outputs * limbs
    for_each_prime = digits * cutoffs.DIGIT_STEP * machine.costs.wide_level
    for_each_prime += (inputs + request.outputs) * cutoffs.NUMBER_STEP
    cost = primes * for_each_prime + 4 * machine.costs.call
    memory = 8 * (primes * inputs + limbs * request.outputs)
    if request.mod is None:
        memory += 8 * limbs * inputs + (_OBJECT_BYTES + 9 * limbs) * request.outputs
    return plan._replace(cost=plan.cost + cost, memory=plan.memory + memory)


# ---- Residues in limbs ----


def _for_limbs(
    request: Request, widths: Widths, mod: int, machine: Machine, threads: int
) -> list[Plan]:
    limbs = ceil_div(mod.bit_length(), 64)
    long, short = request.a_shape[1], request.b_shape[1]
    one_product = cutoffs.LIMB_PRODUCT * (limbs + 1) ** 2  # and a reduction costs about three
    reducing = 3 * one_product * request.outputs
    memory = 8 * limbs * request.outputs
    products = request.rows * min(request.stop - request.start, long) * short
    cost = products * one_product + reducing
    direct = Plan(request=request, method=Method.DIRECT_LIMBS, cost=cost, memory=memory)
    if request.way == "direct":
        return [direct]
    inner = _by_transform(packed_request(request, widths), machine, threads)
    digits = inner.request.outputs
    cost = inner.cost + 3 * reducing + digits * cutoffs.PACKED_DIGIT + 4 * machine.costs.call
    memory += inner.memory + 16 * digits
    packed = Plan(request=request, method=Method.PACKED_LIMBS, cost=cost, memory=memory)
    return [direct, packed] if request.way == "auto" else [packed]


def slot_limbs(request: Request, widths: Widths) -> int:
    """Room for a whole coefficient. So no product of limbs, and no carry, leaves its slot."""
    return max(1, ceil_div(_sum_bits(request, widths), 64))


def packed_request(request: Request, widths: Widths) -> Request:
    """The same product, with each row as the digits of one integer."""
    slot = slot_limbs(request, widths)
    a_rows, long = request.a_shape
    b_rows, short = request.b_shape
    return Request(
        a_shape=(a_rows, long * slot),
        b_shape=(b_rows, short * slot),
        start=request.start * slot,
        stop=request.stop * slot,
        bound=short * slot * (WORD - 1) ** 2,
        base=WORD,
        square=request.square,
    )


# ---- Python ints. No cost counts reading and making them, as every method has to. ----


def prefers_direct_ints(short: int, narrower_bits: int, way: str) -> bool:
    is_narrow = short <= cutoffs.DIRECT_WIDE_TERMS and narrower_bits < cutoffs.DIRECT_WIDE_BITS
    is_huge_constant = short == 1 and narrower_bits > cutoffs.SHORT_OPERATOR_BITS
    return way == "direct" or (way == "auto" and (is_narrow or is_huge_constant))


def may_have_outliers(a_bits: int, b_bits: int) -> bool:
    """Narrow coefficients cost more as objects than as bits, so no width among them is a waste."""
    return a_bits + b_bits > 4 * cutoffs.OBJECT_BITS


def direct_ints(request: Request, result_bits: int) -> Plan:
    long, short = request.a_shape[1], request.b_shape[1]
    cost = 50.0 * request.rows * long * short
    memory = result_bits // 7 + _OBJECT_BYTES * request.rows * (long + short)
    return Plan(request=request, method=Method.DIRECT_INTS, cost=cost, memory=memory)


def _for_ints(request: Request, widths: Widths, machine: Machine) -> Plan:
    """The plan for Python ints. Apart from outliers, each is packed like the widest."""
    long, short = request.a_shape[1], request.b_shape[1]
    rows = request.rows
    if prefers_direct_ints(short, min(widths.a_bits, widths.b_bits), request.way):
        return direct_ints(request, widths.result_bits)
    packed_bits = (long + short - 1) * _sum_bits(request, widths)
    digits = packed_bits // 64 + 1
    cost = rows * methods.transforms_cost(CRT_PRIMES[:3], 3, digits, machine)
    cost += rows * digits * cutoffs.PACKED_DIGIT
    memory = _OBJECT_BYTES * request.outputs
    # The next two hand their work to further plans, and `cost` is the most that those can take.
    if widths.outliers:
        memory += widths.result_bits // 7
        return Plan(request=request, method=Method.OUTLIERS_APART, cost=cost, memory=memory)
    if rows > 1 and may_have_outliers(widths.a_bits, widths.b_bits):
        return Plan(request=request, method=Method.ROW_BY_ROW, cost=cost, memory=memory)
    packed_bits += (long + short - 1) * cutoffs.OBJECT_BITS
    memory += machine.integer_footprint * packed_bits // 8
    return Plan(request=request, method=Method.PACKED, cost=cost, memory=memory)
