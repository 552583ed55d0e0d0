"""The kernels for numbers of several limbs against Python's ints, at the edges of every size."""

import itertools
import math

import flint
import numpy as np
import pytest
import sympy
from oracles import horner, randoms, schoolbook
from samples import extremes

import ntt
from ntt._base.math.moduli import CRT_PRIMES
from ntt._base.math.number_theory import MANY_PRIMES_BITS, many_primes
from ntt._core.exact import to_raw
from ntt._engines import engines, raw
from ntt._engines.interface import LIMB_MODULUS_BITS, Operation

ALL_PRIMES = many_primes(2**MANY_PRIMES_BITS - 1)
LIMB_COUNTS = range(1, LIMB_MODULUS_BITS // 64 + 1)
# Both sides of each size that the kernels are compiled for.
SOME_LIMB_COUNTS = [2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 16, 17, 24, 25, 32]


@pytest.fixture
def kernels(native_engine):
    return engines.current().multiword


def moduli(limbs):
    """The least and the greatest with that many limbs, odd and even, and some between."""
    least = 2 ** (64 * limbs - 64)
    return [least, least + 1, *extremes(64 * limbs), *extremes(64 * limbs - 1)[:2]]


def edges(mod):
    return [x % mod for x in (0, 1, -1, -2, mod // 2, 2**64 - 1, *randoms(3, 0, mod))]


def held(values, mod):
    return to_raw(np.array(values, object), raw.dtype_for(mod.bit_length()))


def ints(numbers, signed=False):
    if numbers.ndim > 1:
        return [ints(row, signed) for row in numbers]
    return [int.from_bytes(data, "little", signed=signed) for data in numbers.tolist()]


def prime_below(limit, order):
    return next(p for p in range(limit - order + 1, 0, -order) if sympy.isprime(p))


@pytest.mark.parametrize("limbs", LIMB_COUNTS)
def test_term_by_term(kernels, limbs):
    functions = int.__add__, int.__sub__, int.__mul__
    for mod, (operation, function) in itertools.product(moduli(limbs), zip(Operation, functions)):
        values = edges(mod)
        a, b = held([values] * len(values), mod), held(values, mod)[:, None]
        expected = [[function(x, y) % mod for x in values] for y in values]
        assert ints(kernels.elementwise(operation, a, b, mod)) == expected


def test_the_rare_second_correction_of_a_division(kernels):
    """It needs a divisor just above a power of two, and a dividend near the greatest."""
    for limbs in 2, 4, 8:
        base, corrected = 2 ** (64 * limbs), 0
        for mod in randoms(200, base // 2, base // 2 + base // 16):
            x = mod * (base - randoms(1, 1, base // 64, mod)[0])
            reciprocal = (base**2 - 1) // mod - base
            quotient, fraction = divmod(x // base * reciprocal + x, base)
            rest = (x - (quotient + 1) * mod) % base
            corrected += (rest + mod * (rest > fraction)) % base >= mod
            assert ints(kernels.reduce(held([x], base**2 - 1), mod, signed=False)) == [0]
        assert corrected


@pytest.mark.parametrize("limbs", LIMB_COUNTS)
def test_reducing_numbers_of_any_width(kernels, limbs):
    for mod, width in itertools.product(moduli(limbs), {1, limbs, limbs + 1, 2 * limbs + 3}):
        limit = 2 ** (64 * width)
        numbers = held([x % limit for x in (*edges(limit), limit // 2 - 1, mod, -mod)], limit - 1)
        for signed in False, True:
            expected = [x % mod for x in ints(numbers, signed)]
            assert ints(kernels.reduce(numbers, mod, signed)) == expected


@pytest.mark.parametrize("limbs", LIMB_COUNTS)
def test_products_by_the_definition(kernels, limbs):
    for mod in moduli(limbs):
        a, b = [[mod - 1] * 9, edges(mod)], [mod - 1] * 7
        product = kernels.schoolbook(held(a, mod), held([b], mod), mod, 2, 15)
        assert ints(product) == [schoolbook(row, b, mod)[2:] for row in a]


@pytest.mark.parametrize("limbs", SOME_LIMB_COUNTS[:12])
def test_transforms_and_euclids_steps_at_the_ends_of_each_size(kernels, limbs):
    for limit in 2 ** (64 * limbs), 2 ** (64 * limbs - 63):
        p = prime_below(limit, 32)
        check_transforms(kernels, p)
        check_euclids_steps(kernels, p)


# 2^bits - c for the least c that gives a prime which is 1 modulo 32.
@pytest.mark.parametrize("bits, c", [(1536, 53375), (1537, 511), (2048, 13407)])
def test_the_same_for_the_widest(kernels, bits, c):
    assert sympy.isprime(2**bits - c)
    check_transforms(kernels, 2**bits - c)
    check_euclids_steps(kernels, 2**bits - c)


def check_transforms(kernels, p):
    roots = (pow(g, (p - 1) // 32, p) for g in itertools.count(2))
    root = next(w for w in roots if pow(w, 16, p) != 1)
    for n, scale, ratios in (1, 1, None), (2, p - 1, None), (16, 1, None), (32, 3, [p - 1, 5]):
        columns, w = [[p - 1] * n, randoms(n, 0, p)], pow(root, 32 // n, p)
        out = kernels.evaluate(held(columns, p).T[None], p, w, scale, ratios and held(ratios, p))
        assert ints(out[0].T) == [
            [scale * horner(column, pow(w, k, p), p) * ratio**k % p for k in range(n)]
            for column, ratio in zip(columns, ratios or [1, 1])
        ]


def check_euclids_steps(kernels, p):
    common = randoms(3, 1, p)
    for upper, lower, floor in [
        (randoms(9, 1, p), randoms(9, 1, p, 1), 1),
        ([p - 1] * 12, [p - 1] * 5, 1),
        ([1, *[0] * 10, 1], [0, 0, 1, 0, 0, 0, 0, 1], 2),
        (schoolbook(common, randoms(7, 1, p), p), schoolbook(common, randoms(4, 1, p), p), 1),
        (randoms(9, 1, p), [], 3),
    ]:
        lower = lower + [0] * (len(upper) - len(lower))
        a, b = map(flint.fmpz_mod_poly_ctx(p), (upper, lower))
        while b.length() > floor:
            a, b = b, a % b
        expected = [list(map(int, row.coeffs())) for row in (a, b)]
        found = ints(kernels.euclid(held([upper, lower], p), floor, p))
        assert found == [list(row) + [0] * (len(upper) - len(row)) for row in expected]


@pytest.mark.parametrize("mod", [6**40, (2**61 - 1) * (2**89 - 1)])
@pytest.mark.parametrize("lead", [2, 5, 2**61 - 1])
def test_euclids_steps_decline_a_composite_and_leave_the_rows(kernels, mod, lead):
    rows = held([[1, 2, 3], [4, lead, 0]], mod)
    assert kernels.euclid(rows, 1, mod) is None
    assert ints(rows) == [[1, 2, 3], [4, lead, 0]]


def test_the_many_primes():
    assert len(ALL_PRIMES) == 63 and ALL_PRIMES[:4] == CRT_PRIMES
    assert all(sympy.isprime(p) and p < 2**50 and p % 2**36 == 1 for p in ALL_PRIMES)
    assert math.prod(ALL_PRIMES) > 4 * 2**MANY_PRIMES_BITS
    for count in range(1, 63):
        quarter = math.prod(ALL_PRIMES[:count]) // 4
        assert (len(many_primes(quarter)), len(many_primes(quarter + 1))) == (count, count + 1)


@pytest.mark.parametrize("count", range(1, 64))
def test_joining_at_the_ends_of_the_range_and_with_the_greatest_pieces(kernels, count):
    primes = ALL_PRIMES[:count]
    product = math.prod(primes)
    quarter = product // 4
    # This one has y = p - 1 for every prime.
    greatest_pieces = -sum(product // p for p in primes)
    values = [0, 1, -1, quarter, -quarter, greatest_pieces, *randoms(61, -quarter, quarter)]
    residues = [np.array([x % p for x in values], np.uint64) for p in primes]
    assert ints(kernels.join_signed(residues, primes, quarter.bit_length()), signed=True) == values
    for mod in moduli(count % 32 + 1):
        assert ints(kernels.join_modulo(residues, primes, mod)) == [x % mod for x in values]


@pytest.mark.parametrize("step", [30, 50, 64])  # the digits of CPython, of the kernel, and limbs
def test_splitting_on_both_sides_of_each_digit(kernels, step):
    for bits in (k * step + side for k in range(1, MANY_PRIMES_BITS // step) for side in (0, 1)):
        primes = ALL_PRIMES[bits % 60 :][:3]
        values = [0, *extremes(bits), *(-x for x in extremes(bits)), -1]
        given = np.array([values], object)
        numbers = kernels.from_ints(given, bits)
        assert ints(numbers, signed=True) == kernels.to_ints(numbers, True).tolist() == [values]
        natural = held([values[:5]], 2**bits - 1)
        assert kernels.widest(given) == kernels.widest(natural) == bits
        for rows, signed, own in (numbers, True, values), (natural, False, values[:5]):
            found = kernels.split(rows, bits, signed, primes)
            assert found.tolist() == [[[x % p for x in own]] for p in primes]


def test_many_strided_rows_on_two_threads(kernels):
    mod, primes = 2**255 - 19, ALL_PRIMES[:11]
    values = np.array(randoms(3 * 2 * 7001, 0, mod), object).reshape(3, -1)
    rows, values = held(values, mod)[::-1, ::2], values[::-1, ::2]
    with ntt.set_workers(2):
        residues = kernels.split(rows, 255, False, primes)
        assert ints(kernels.join_modulo(list(residues), primes, mod)) == values.tolist()
        squares = kernels.elementwise(Operation.MULTIPLY, rows, rows, mod)
    assert ints(squares) == (values * values % mod).tolist()


def test_sizes_that_do_not_fit_are_refused(kernels):
    mod = 2**127 - 1
    a, wider = held([[1, 2, 3]], mod), held([[1, 2, 3]], mod**2)
    residues = [np.zeros(3, np.uint64)]
    for call, cause in [
        (lambda: kernels.elementwise(Operation.ADD, a, wider, mod), "limbs of its modulus"),
        (lambda: kernels.elementwise(Operation.ADD, a, a[:, :2], mod), "lengths differ"),
        (lambda: kernels.schoolbook(a.repeat(2, 0), a.repeat(3, 0), mod, 0, 5), "rows differ"),
        (lambda: kernels.reduce(a, 2**LIMB_MODULUS_BITS, False), "1 to 32 limbs"),
        (lambda: kernels.euclid(a, 1, mod), "two rows"),
        (lambda: kernels.evaluate(a[..., None], mod, 1, 1, None), "power of two"),
        (lambda: kernels.split(a, 127, False, (17,)), "between"),
        (lambda: kernels.join_modulo(residues * 2, ALL_PRIMES[:1], mod), "bad primes"),
        (lambda: kernels.from_ints(np.array([1, None]), 64), "expected ints"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
