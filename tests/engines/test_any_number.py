"""The kernels take any number of pairs in a sum of products, and up to four primes in the CRT."""

import math

import numpy as np
import pytest
from oracles import GOLDILOCKS, P, randoms, schoolbook

import ntt
from ntt._base.math.moduli import CRT_PRIMES, two_power_root
from ntt._base.math.prime_field import reduced_sum
from ntt._engines.interface import Form, Layout

PRIMES = tuple(ntt.primes.find(50, 2, 4))


@pytest.mark.parametrize("prime", [P, CRT_PRIMES[0], GOLDILOCKS])
@pytest.mark.parametrize("pairs", [1, 2, 3, 4, 17])
def test_sums_of_products(engine, prime, pairs):
    if prime == GOLDILOCKS and engine.name == "numpy":
        prime = CRT_PRIMES[1]
    kernels, layout = engine.kernels, Layout(64, 16, 64)
    field = kernels.field(prime, *two_power_root(prime), 64)
    rows = [[randoms(30, 0, prime, k), [prime - 1] * 30] for k in range(2 * pairs)]
    rows[-1] = rows[-2]
    operands = [(np.array(each, np.uint64), Form.REDUCED) for each in rows]
    operands[-1] = operands[-2]  # a square
    for k in range(0, len(operands) - 2, 3):
        operands[k] = kernels.forward(field, layout, *operands[k]), Form.SPECTRUM
    out = kernels.empty(2, 59)
    kernels.dot(field, layout, operands, 0, out)
    for i in range(2):
        products = [schoolbook(x[i], y[i]) for x, y in zip(rows[::2], rows[1::2])]
        assert out[i].tolist() == [sum(terms) % prime for terms in zip(*products)]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_sum_of_maximal_terms_stays_in_its_word(sign):
    term, mod = sign * (2**51 - 1), 2**50 - 27
    assert reduced_sum([np.array([term])] * 10_000, mod).tolist() == [10_000 * term % mod]


def residues(numbers, primes):
    return [np.array([x % p for x in numbers], np.uint64) for p in primes]


@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_crt_at_the_edges_of_its_range(engine, count):
    primes = PRIMES[:count]
    product = math.prod(primes)
    half = product // 2
    numbers = [0, 1, -1, half, -half, half - 1, 1 - half, *randoms(200, -half, half)]
    assert engine.conversions.crt_ints(residues(numbers, primes), primes).tolist() == numbers
    for mod in 1, 2, P, 2**50, 2**64 - 1, 2**64:
        reduced = engine.kernels.crt_modulo(residues(numbers, primes), primes, mod)
        assert reduced.tolist() == [x % product % mod for x in numbers]
    small = [0, -1, 2**63 - 1, -(2**63)]
    assert engine.kernels.crt_signed(residues(small, primes), primes).tolist() == small


def test_the_crt_refuses_what_its_bounds_do_not_cover(native_engine):
    kernels, five = native_engine.kernels, tuple(ntt.primes.find(50, 2, 5))
    with pytest.raises(ValueError, match="at most four primes"):
        kernels.crt_modulo(residues([1], five), five, P)
    with pytest.raises(ValueError, match="at least 3"):
        kernels.crt_carry(residues([1], PRIMES), PRIMES, 2, None)


def in_base(digits, base):
    total = 0
    for digit in reversed(digits):
        total = total * base + digit
    return total


@pytest.mark.parametrize("count", [1, 2, 3, 4])
@pytest.mark.parametrize("base", [3, 4, 2**50 - 1, 2**50, 10**19, 2**63, 2**64])
def test_carries_of_maximal_numbers(engine, count, base):
    primes, room = PRIMES[:count], [0] * 720
    numbers, addend = [math.prod(primes) - 1] * 300 + room, [2**64 - 1] * 300 + room
    arguments = residues(numbers, primes), primes, base, np.array(addend, np.uint64)
    digits = engine.kernels.crt_carry(*arguments).tolist()
    assert max(digits) < base
    assert in_base(digits, base) == in_base(numbers, base) + in_base(addend, base)


@pytest.mark.parametrize("base", [3, 2**40, 10**19, 2**64])
def test_a_carry_that_runs_through_every_task(native_engine, base):
    primes, count = PRIMES[:3], 50_000
    addend = np.full(count + 1, base - 1, np.uint64)
    addend[-1] = 0
    with ntt.set_workers(2):
        values = residues([1] + [0] * count, primes)
        digits = native_engine.kernels.crt_carry(values, primes, base, addend)
    assert digits.tolist() == [0] * count + [1]


@pytest.mark.parametrize(("source", "target"), [(10**19, 2**64), (2**64, 10**19), (2**64, 7)])
@pytest.mark.parametrize(("rows", "terms"), [(1, 70), (3, 1), (3, 70), (2, 400)])
def test_a_change_of_base(engine, source, target, rows, terms):
    """Several short rows share a table of powers. One row, or long ones, take Horner's rule."""
    digits = [[source - 1] * terms, randoms(terms, 0, source), [0] * terms][:rows]
    count = math.ceil(terms * math.log(source, target)) + 1
    changed = engine.kernels.rebase(np.array(digits, np.uint64), source, target, count).tolist()
    assert max(map(max, changed)) < target
    assert [in_base(x, target) for x in changed] == [in_base(x, source) for x in digits]
