"""`ntt.modular` against Python's ints."""

import itertools
import math
import operator

import flint
import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import P, randoms

from ntt import modular

pytestmark = pytest.mark.usefixtures("engine")

PRIMES = [2, 3, 101, 10007, P, 2**61 - 1, 2**64 - 59, 2**89 - 1]
MODULI = [1, 12, 2**32, 2**50 - 1, 2**63, 2**64, 6**40, *PRIMES]
primes, any_modulus = st.sampled_from(PRIMES), st.sampled_from(MODULI)
numbers = st.integers(-9, 9) | st.integers(-(2**64), 2**64) | st.integers(-(2**130), 2**130)
shapes = st.lists(st.integers(0, 3), max_size=3)
PAIRWISE = {"add": operator.add, "subtract": operator.sub, "multiply": operator.mul}


def nested(data, shape):
    """An array of ints, and the same as it is passed."""
    values = data.draw(st.lists(numbers, min_size=math.prod(shape), max_size=math.prod(shape)))
    array = np.array(values, object).reshape(shape)
    return array, array if 0 in shape else array.tolist()


def plain(result):
    return result.tolist() if isinstance(result, np.ndarray) else result


@given(st.data(), shapes, any_modulus)
def test_operands_broadcast(data, shape, mod):
    other = [data.draw(st.sampled_from([1, n])) for n in shape][data.draw(st.integers(0, 3)) :]
    for (x, a), (y, b) in itertools.permutations([nested(data, shape), nested(data, other)]):
        for name, combine in PAIRWISE.items():
            assert plain(getattr(modular, name)(a, b, mod)) == plain(combine(x, y) % mod)
        products = np.array(x * y, object, ndmin=1)
        assert plain(modular.dot(a, b, mod)) == plain(products.sum(axis=-1) % mod)


@given(st.data(), shapes, st.integers(0, 6), any_modulus)
def test_running_products_and_powers_go_along_the_last_axis(data, shape, n, mod):
    x, a = nested(data, shape)
    running = np.cumprod(x, axis=-1).reshape(shape) % mod
    assert plain(modular.cumprod(a, mod)) == plain(running)
    powers = x[..., None] ** np.arange(n).astype(object) % mod
    assert plain(modular.powers(a, n, mod)) == plain(powers)


@pytest.mark.parametrize("mod", MODULI)
def test_all_maximal_terms(mod):
    a, dtype = [mod - 1] * 1001, np.uint64 if mod <= 2**64 else object
    for terms in a, np.array(a, dtype):
        assert plain(modular.add(terms, terms, mod)) == [-2 % mod] * 1001
        assert plain(modular.multiply(terms, terms, mod)) == [1 % mod] * 1001
        assert plain(modular.inverse(terms, mod)) == plain(modular.power(terms, 3, mod)) == a
        assert plain(modular.cumprod(terms, mod)) == [(-1) ** i % mod for i in range(1, 1002)]
        assert modular.dot(terms, terms, mod) == 1001 % mod


@given(st.lists(st.tuples(numbers, numbers), min_size=1), any_modulus)
def test_powers_and_inverses(pairs, mod):
    pairs = [(a, e if math.gcd(a, mod) == 1 else abs(e)) for a, e in pairs]
    bases, exponents = zip(*pairs)
    assert modular.power(bases, exponents, mod) == [pow(a, e, mod) for a, e in pairs]
    units, e = [a for a in bases if math.gcd(a, mod) == 1], exponents[0]
    assert modular.power(units, e, mod) == [pow(a, e, mod) for a in units]
    assert modular.inverse(units, mod) == [pow(a, -1, mod) for a in units]
    assert modular.power(0, 0, mod) == 1 % mod


@pytest.mark.parametrize(
    ("n", "mod"), [(0, 7), (7, 7), (9, 1), (11, 143), (300, P), (40, 2**89 - 1)]
)
def test_tables_of_factorials(n, mod):
    expected = [math.factorial(i) % mod for i in range(n)]
    assert modular.factorials(n, mod) == (expected, [pow(x, -1, mod) for x in expected])


@pytest.mark.parametrize("mod", [2, 3, 5, 7, 31, 257])
@pytest.mark.parametrize("tables", [True, False])
def test_every_factorial_and_binomial_of_a_small_prime(mod, tables, move):
    move(**{} if tables else {"TABLE_FACTORIALS": 1, "TABLE_PER_FACTORIAL": 0})
    expected = [math.factorial(k) % mod for k in range(mod + 2)]
    assert modular.factorial(range(mod + 2), mod) == expected
    assert [modular.factorial(k, mod) for k in range(0, mod + 2, 3)] == expected[::3]
    n, k = np.arange(-2, 70)[:, None], np.arange(-2, 70)
    triangle = [[math.comb(x, y) % mod if 0 <= y <= x else 0 for y in k] for x in k]
    assert modular.binomial(n, k, mod).tolist() == triangle
    assert [modular.binomial(67, y, mod) for y in range(-2, 70, 5)] == triangle[69][::5]


@given(st.lists(st.integers(0, 40_000), max_size=12), primes)
def test_factorials_and_binomials_past_a_table(move, k, mod):
    move(TABLE_FACTORIALS=8, TABLE_PER_FACTORIAL=1)
    assert modular.factorial(k, mod) == [gmpy2.fac(x) % mod for x in k]
    assert modular.binomial(30_000, k, mod) == [gmpy2.comb(30_000, x) % mod for x in k]


def test_large_factorials():
    k = [10**8, P // 2, P // 2 + 1, P - 1, P, 10**30]
    field = flint.fmpz_mod_ctx(P)
    first, low, high, *rest = modular.factorial(k, P)
    assert rest == [P - 1, 0, 0]
    assert low * low % P == P - 1 and high == low * k[2] % P  # by Wilson's theorem
    assert field(first) == field(modular.factorial(k[0] - 1, P)) * k[0]
    assert modular.factorial(3 * 10**6, P) == gmpy2.fac(3 * 10**6) % P
    assert modular.factorial(2**89 - 4, 2**89 - 1) * 2 % (2**89 - 1) == 2**89 - 2


@pytest.mark.parametrize("mod", [P, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("k", [[3], [5000], [0, 1, 2, 3, 4, 5], [2, 9000, 70]])
def test_a_binomial_of_a_huge_n_costs_as_its_lesser_part_does(mod, k):
    n = randoms(len(k), 10**18, 10**25)
    expected = [gmpy2.comb(x, y) % mod for x, y in zip(n, k)]
    assert modular.binomial(n, k, mod) == expected
    assert modular.binomial(n[0], n[0] - k[0], mod) == expected[0]


CALLS = {
    "add": (0,),
    "subtract": (0,),
    "multiply": (1,),
    "power": (1,),
    "inverse": (),
    "cumprod": (),
    "factorial": (),
    "binomial": (1,),
}


@pytest.mark.parametrize("name", CALLS)
def test_the_kind_of_a_result(name):
    def call(a, mod=7, **options):
        return getattr(modular, name)(a, *CALLS[name], mod, **options)

    assert type(call(1)) is type(call(np.int8(1))) is type(call((1,))[0]) is int
    assert type(call(1, dtype="u1")) is np.uint8 and call([1], dtype=object).dtype == object
    for mod, dtype in (7, np.int64), (2**64 - 59, np.uint64), (2**89 - 1, object):
        a = np.ones(1, dtype)
        out = call(a, mod)
        assert out.dtype == dtype and not np.shares_memory(a, out)
        out[0] = 5
        assert call(a, mod).tolist() == [1]
    with pytest.raises(OverflowError, match="does not fit"):
        call([200], P, dtype="i1")


def test_residues_carry_their_modulus_but_exponents_do_not():
    assert modular.multiply([flint.nmod(3, 7)], 5, None) == [1]
    assert modular.power(flint.nmod(3, 7), flint.nmod(2, 5), None) == 2


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: modular.inverse([1, 5, 9, 4], 12), ZeroDivisionError, r"a\[2\] is 9, .* 12"),
        (lambda: modular.inverse([[1], [7]], 7), ZeroDivisionError, r"a.flat\[1\] is 0"),
        (lambda: modular.inverse(2, 2**70), ZeroDivisionError, "a is 2"),
        (lambda: modular.power([4, 6], [2, -1], 8), ZeroDivisionError, "exponent is 6"),
        (lambda: modular.power([3, 6], -1, 8), ZeroDivisionError, "exponent is 6"),
        (lambda: modular.factorials(12, 143), ZeroDivisionError, "divides by 11"),
        (lambda: modular.factorial([1, -(2**70)], 7), ValueError, "not -1180591620717411303424"),
        (lambda: modular.factorial(-1, 7), ValueError, "k must be at least 0, not -1"),
        (lambda: modular.factorial(3, 0), ValueError, "at least 1"),
        (lambda: modular.binomial(3, 2, -9), ValueError, "at least 1"),
        (lambda: modular.add([1, 2], [1, 2, 3], 7), ValueError, r"\(2,\) and \(3,\), which do"),
        (lambda: modular.add(1, 2, None), TypeError, "an integer or ntt.QQ, not None"),
        (lambda: modular.add(1, 2, 0), ValueError, "mod must be at least 1"),
        (lambda: modular.power(2, [0.5], 7), TypeError, r"e\[0\] must be an integer"),
        (lambda: modular.dot({1, 2}, 1, 7), TypeError, "no order"),
        (lambda: modular.cumprod([1], 7, dtype=float), TypeError, "could round"),
        (lambda: modular.powers(2, -1, 7), ValueError, "n must be at least 0"),
        (lambda: modular.powers(2, 10**15, 7), MemoryError, "needs about"),
        (lambda: modular.factorials(10**15, 2**61 - 1), MemoryError, "needs about"),
        (lambda: modular.factorial(2**87, 2**89 - 1), ValueError, "consecutive numbers"),
        (
            lambda: modular.add(np.zeros((10**6, 1), int), [0] * 10**6, 7),
            MemoryError,
            "needs about",
        ),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("mod", [P, 2**89 - 1])
@pytest.mark.parametrize("n", [7, 8, 9, 30])
def test_terms_in_several_tiles(n, mod, move):
    move(TERMWISE_TILE=4)
    a = randoms(n, 1, mod)
    assert modular.cumprod(a, mod) == [x % mod for x in itertools.accumulate(a, operator.mul)]
    assert modular.dot(a, a, mod) == sum(x * x for x in a) % mod
    assert modular.power(a, a, mod) == [pow(x, x, mod) for x in a]
    assert modular.powers(3, n, mod) == [3**i % mod for i in range(n)]
    assert modular.binomial(n, range(n), mod) == [math.comb(n, k) for k in range(n)]
    assert modular.factorials(n, mod)[1] == [pow(math.factorial(k), -1, mod) for k in range(n)]
    with pytest.raises(ZeroDivisionError, match=rf"a\[{n}\] is 0"):
        modular.inverse([*a, 0], mod)


@pytest.mark.parametrize("x", [True, 3, 2**63, 2**70])
def test_an_array_without_axes_is_a_number(x):
    assert modular.add(np.array(x), 1, 7) == (x + 1) % 7
