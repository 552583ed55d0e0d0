"""Every call that takes a `GF`, against python-flint."""

import pickle

import flint
import numpy as np
import pytest
import sympy
from fields import FIELDS, FlintField, digits
from oracles import BABY_BEAR

import ntt
from ntt import GF, Poly, modular, series
from ntt._core.rings import array_extensions

AES = GF(2, 0x11B)
each_field = pytest.mark.parametrize("theirs", FIELDS, ids=repr)


@pytest.fixture
def field(theirs):
    return GF(theirs.p, theirs.modulus)


def test_a_field_is_a_value():
    same = [GF(2, [1, 1, 0, 1, 1, 0, 0, 0, 1]), GF(2, AES.modulus), pickle.loads(pickle.dumps(AES))]
    assert {AES, *same} == {AES} != {GF(2, 0x11D)}
    assert (AES.characteristic, AES.degree, AES.order) == (2, 8, 256)
    assert AES.modulus == Poly(digits(0x11B, 2), 2) and eval(repr(AES)) == AES
    with pytest.raises(AttributeError, match="immutable"):
        AES.order = 5


@pytest.mark.parametrize(("p", "most"), [(2, 2**9), (3, 3**5), (5, 5**3)])
def test_just_the_irreducible_moduli_make_fields(p, most):
    for number in range(p, most):
        coefficients = digits(number, p)
        modulus = number if number >= p**2 else coefficients  # a small number looks like a degree
        if coefficients[-1] == 1 and sympy.Poly(coefficients[::-1], X, modulus=p).is_irreducible:
            assert GF(p, modulus).degree == len(coefficients) - 1
        else:
            with pytest.raises(ValueError, match="reducible" if coefficients[-1] == 1 else "monic"):
                GF(p, modulus)


X = sympy.Symbol("x")


@each_field
def test_term_by_term(theirs, field):
    largest = field.order - 1
    a, b = [largest, *theirs.sample(20)], [largest, *(x or 1 for x in theirs.sample(20, 1))]
    x, y = list(map(theirs.element, a)), list(map(theirs.element, b))
    for ours, expected in [
        (modular.add(a, b, field), [u + v for u, v in zip(x, y)]),
        (modular.subtract(a, b[1], field), [u - y[1] for u in x]),
        (modular.multiply(a, [-v for v in b], field), [-u * v for u, v in zip(x, y)]),
        (modular.inverse(b, field), [1 / v for v in y]),
        (modular.power(b, -5, field), [1 / v**5 for v in y]),
        (modular.power(b[:3], [0, 300, -2], field), [y[0] ** 0, y[1] ** 300, 1 / y[2] ** 2]),
        (modular.powers(b[1], 9, field), [y[1] ** i for i in range(9)]),
        (modular.cumprod(b[:3], field), [y[0], y[0] * y[1], y[0] * y[1] * y[2]]),
        ([modular.dot(a, b, field)], [sum(u * v for u, v in zip(x, y))]),
    ]:
        assert ours == list(map(theirs.number, expected))


@each_field
@pytest.mark.parametrize(("m", "n"), [(1, 1), (5, 70), (200, 130)])
def test_products(engine, theirs, field, m, n):
    largest = [field.order - 1]
    for a, b in (theirs.sample(m), theirs.sample(n, 1)), (largest * m, largest * n):
        assert ntt.convolve(a, b, field) == theirs.numbers(
            theirs.poly(a) * theirs.poly(b), m + n - 1
        )


@each_field
def test_products_too_long_to_spread_at_once(theirs, field, monkeypatch):
    monkeypatch.setattr(array_extensions, "MOST_PLACES", 100)
    monkeypatch.setattr(array_extensions, "_FEWEST_DIGITS", 1)
    a, b = theirs.sample(30), theirs.sample(20, 1)
    assert ntt.convolve(a, b, field) == theirs.numbers(theirs.poly(a) * theirs.poly(b), 49)


@each_field
def test_modes_and_axes(theirs, field):
    a, b = theirs.sample(32), theirs.sample(32, 1)
    product = theirs.poly(a) * theirs.poly(b)
    x = theirs.poly([0, 1])
    for mode, divisor in ("cyclic", x**32 - 1), ("negacyclic", x**32 + 1):
        assert ntt.convolve(a, b, field, mode=mode) == theirs.numbers(product % divisor, 32)
    full = theirs.numbers(product, 63)
    assert ntt.correlate(a, b[::-1], field, mode="valid") == full[31:32]
    assert ntt.convolve([a, a], [b], field, axes=1) == [full, full]
    for method in "direct", "ntt", "fft":
        assert ntt.convolve(a, b, field, method=method) == full
    out = ntt.convolve(np.array(a, object), b, field)
    assert out.tolist() == full
    assert out.dtype == ntt.convolve(np.array([1]), [1], field.order).dtype


@each_field
def test_division_and_euclid(theirs, field):
    a, b, c = ([*theirs.sample(n, n), 1 + n % (field.order - 1)] for n in (40, 25, 6))
    p, q, r = (Poly(z, field) for z in (a, b, c))
    x, y, z = map(theirs.poly, (a, b, c))
    assert [each.coeffs for each in divmod(p, q)] == list(map(theirs.numbers, divmod(x, y)))
    g, s, t = (p * r).xgcd(q * r)
    assert g.coeffs == theirs.numbers((x * z).gcd(y * z)) and g == s * p * r + t * q * r
    assert (p * r).gcd(q * r) == g
    assert pow(p, 77, q).coeffs == theirs.numbers(x**77 % y)
    assert r.compose(q).coeffs == theirs.numbers(z.compose(y))
    assert p.shift(b[0]).coeffs == theirs.numbers(x.compose(theirs.poly([b[0], 1])))
    assert p.derivative().coeffs == theirs.numbers(x.derivative())
    if p.gcd(r) == 1:
        assert pow(p, -1, r) * p % r == 1
    points = theirs.sample(7, 5)
    values = [x(theirs.element(point)) for point in points]
    assert Poly.from_roots(points, field).resultant(p) == theirs.number(np.prod(values))


@each_field
def test_evaluation_and_interpolation(theirs, field):
    a, points = theirs.sample(210), theirs.sample(20, 1)
    p = Poly(a, field)
    values = [theirs.number(theirs.poly(a)(theirs.element(x))) for x in points]
    assert p(points) == values and p(points[0]) == values[0]
    table = dict(zip(points, values))
    through = Poly.interpolate(table.keys(), table.values(), field)
    assert through == p % Poly.from_roots(table.keys(), field)


@each_field
@pytest.mark.thorough
def test_roots_and_factors(theirs, field):
    lines = Poly.from_roots(theirs.sample(3), field)
    repeated = Poly([*theirs.sample(2, 1), 1], field) ** min(theirs.p, 3)
    p = lines * repeated * Poly([*theirs.sample(6, 2), field.order - 1], field)
    leading, factors = theirs.poly(p.coeffs).factor()
    expected = sorted((len(f), theirs.numbers(f), count) for f, count in factors)
    unit, found = p.factor()
    assert unit == theirs.number(leading)
    assert [(f.degree + 1, f.coeffs, count) for f, count in found] == expected
    assert p.roots() == sorted(theirs.number(x) for x, _ in theirs.poly(p.coeffs).roots())


def test_every_element_is_a_root_of_one_polynomial():
    for field in GF(2, 0b10011), GF(3, [1, 0, 1]):
        x = Poly([0, 1], field)
        assert (x**field.order - x).roots() == list(range(field.order))
        assert len((x ** (field.order + 1) - 1).factor()[1]) == (field.order + 3) // 2


@each_field
def test_series(theirs, field):
    a, g = [1, *theirs.sample(39)], [0, 1, *theirs.sample(38, 1)]
    assert series.inverse(a, 40, field) == theirs.numbers(
        theirs.poly(a).inverse_series_trunc(40), 40
    )
    assert series.compose(g, series.revert(g, 40, field), 40, field) == [0, 1] + [0] * 38
    power = theirs.poly(a).pow_trunc(10**9 + 1, 40)
    assert series.power(a, 10**9 + 1, 40, field) == theirs.numbers(power, 40)
    root = [field.order - 1, *a]
    negative = modular.subtract(0, root, field)
    assert series.sqrt(ntt.convolve(root, root, field), 41, field) == min(root, negative)
    n = min(theirs.p, 40)
    assert series.exp(series.log(a, n, field), n, field) == a[:n]
    terms = series.recurrence_terms(a[:3], [*g[2:4], 1], 0, 30, field)
    assert series.nth_term(a[:3], [*g[2:4], 1], 29, field) == terms[-1]
    found = series.find_recurrence(terms, field)
    assert (
        len(found) <= 3 and series.recurrence_terms(a[: len(found)], found, 0, 30, field) == terms
    )
    online = series.Online(field)
    assert list(map(online.push, a, g)) == series.multiply(a, g, 40, field)


@pytest.mark.parametrize(
    ("theirs", "lengths"),
    [
        (FlintField(2, 0x11B), [1, 3, 17, 255]),
        (FlintField(2, 2**64 + 0b11011), [15, 257]),
        (FlintField(3, [1, 0, 1]), [2, 4, 8]),
        (FlintField(127, [1, 0, 1]), [64, 126, 128]),
        (FlintField(BABY_BEAR, [BABY_BEAR - 11, 0, 0, 0, 1]), [6, 64]),
    ],
    ids=repr,
)
def test_transforms_at_each_length(theirs, field, lengths):
    primes = [int(q) for q, _ in flint.fmpz(field.order - 1).factor()]
    candidates = map(theirs.element, range(theirs.p, field.order))
    generator = next(
        g for g in candidates if all(g ** ((field.order - 1) // q) != 1 for q in primes)
    )
    for n in lengths:
        a, w = theirs.sample(n), generator ** ((field.order - 1) // n)
        poly = theirs.poly(a)
        values = ntt.ntt(a, field)
        assert values == [theirs.number(poly(w**k)) for k in range(n)]
        assert ntt.intt(values, field) == a
        options = {"root": theirs.number(1 / w), "shift": theirs.p}
        values = ntt.ntt(a, field, **options)
        assert values == [theirs.number(poly(theirs.element(theirs.p) / w**k)) for k in range(n)]
        assert ntt.intt(values, field, **options) == a


def test_an_integer_in_an_operator_has_one_meaning():
    f = Poly([5, 7], GF(3, [1, 0, 1]))
    assert 2 * f == -f == f + f and f + np.int64(1) == Poly([3, 7], f.mod)
    for call in lambda: 3 * f, lambda: f - -3, lambda: f // np.int64(5):
        with pytest.raises(ValueError, match=r"write Poly\(\[-?[35]\], field\)"):
            call()
    assert Poly([5], f.mod) == 5 and f != 9 and f.lift() == Poly([5, 7])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: GF(4, 7), ValueError, "4 is not prime"),
        (lambda: GF(2, [1]), ValueError, "degree of at least 1"),
        (lambda: GF(3, 4), ValueError, "looks like a degree"),
        (lambda: GF(2, 8), ValueError, "reducible.*not its degree"),
        (lambda: GF(2, 1 << 10**6), ValueError, "limit"),
        (lambda: GF(2, Poly([1, 1, 1], 3)), ValueError, "another mod"),
        (lambda: GF(2, 7.0), TypeError, "integer"),
        (lambda: ntt.convolve([256], [1], AES), ValueError, "256 is not an element"),
        (lambda: Poly([1], AES)(-256), ValueError, "not an element"),
        (lambda: ntt.convolve([sympy.Rational(1, 2)], [1], AES), TypeError, "must be an integer"),
        (lambda: Poly([1], AES) * Poly([1], GF(2, 0x11D)), ValueError, "different moduli"),
        (lambda: ntt.convolve(Poly([1], AES), Poly([1], 2)), ValueError, "different moduli"),
        (lambda: modular.inverse([1, 0], AES), ZeroDivisionError, r"a\[1\] is 0"),
        (lambda: series.exp([0, 1], 3, AES), ZeroDivisionError, "divides by 2"),
        (lambda: series.sqrt([1, 1], 3, AES), ValueError, "no square root"),
        (lambda: ntt.ntt([1] * 4, AES), ValueError, "nearest lengths that do are 3 and 5"),
        (lambda: ntt.ntt([1] * 3, AES, root=2), ValueError, "order 3"),
        (lambda: modular.factorials(2, AES), TypeError, "GF"),
        (lambda: modular.binomial(4, 2, AES), TypeError, "GF"),
        (lambda: ntt.check.ntt([1], [1], AES), TypeError, "GF"),
        (lambda: ntt.integers.product(Poly([2], AES)), TypeError, "only integers"),
        (lambda: Poly([1], AES).to_sympy(), TypeError, "extension field"),
        (lambda: Poly([1, 1], AES) ** 2**50, MemoryError, "needs about"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
