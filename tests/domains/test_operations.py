"""Every domain does what `Domain` says, judged on plain ints."""

import itertools
import operator

import pytest
from oracles import P, randoms, schoolbook

from ntt._backend.interface import Butterfly
from ntt._domains.counts import are_negative, counts_beside, divided

pytestmark = pytest.mark.parametrize("mod", [None, 1, 12, P, 2**64, 2**64 + 1, 2**127 - 1, 2**300])


@pytest.fixture
def domain(family, mod):
    return family(mod)


def reduced(values, mod):
    return [x % mod for x in values] if mod else list(values)


def sample(count, seed=0):
    return [-1, *randoms(count, -(2**130), 2**130, seed)][:count]


def table(domain, rows):
    return [domain.to_ints(rows[i]) for i in range(len(rows))]


def test_in_and_out(domain, mod):
    a, expected = domain.from_ints(sample(9)), reduced(sample(9), mod)
    assert domain.to_ints(a) == expected == [domain.term(a, i) for i in range(-9, 0)]
    assert {type(x) for x in [*domain.to_ints(a), domain.term(a, 0)]} == {int}
    assert domain.to_ints(domain.counting(5, 20)) == reduced(range(5, 20), mod)
    assert domain.to_ints(domain.floor_divide(a, 4)) == [x // 4 for x in expected]
    assert hash(domain.frozen(a[::-1])) == hash(domain.frozen(domain.from_ints(expected[::-1])))
    assert (domain.frozen(a) == domain.frozen(a[::-1])) == (mod == 1)
    for other in map(domain.with_modulus, [None, 7, 2**64, 3**50]):
        assert other.to_ints(other.convert(a, domain)) == reduced(expected, other.mod)


def test_shapes(domain, mod):
    a, v = domain.from_ints(sample(6)), reduced(sample(6), mod)
    rows = domain.cut(a, 3)
    assert table(domain, rows) == [v[:3], v[3:]] and domain.to_ints(domain.flat(rows)) == v
    assert (domain.width(a), domain.width(rows)) == (6, 3)
    assert table(domain, domain.columns(rows, -1, None, -2)) == [v[2::-2], v[:2:-2]]
    assert table(domain, domain.resized(rows, 5, 1)) == [[0, *v[:3], 0], [0, *v[3:], 0]]
    assert domain.to_ints(domain.resized(a, 4, 2)) == [0, 0, *v[:2]]
    assert table(domain, domain.join(rows, rows[::-1])) == [v, v[3:] + v[:3]]
    assert domain.to_ints(domain.interleave(a[:5:2], a[1:5:2])) == v[:5]
    assert table(domain, domain.stack([a[:2], a[:0], a[3:]])) == [[*v[:2], 0], [0] * 3, v[3:]]
    assert table(domain, domain.pick(rows, [1, 1, 0])) == [v[3:], v[3:], v[:3]]
    assert table(domain, domain.pile(rows[1:], domain.cut(a[:1], 1))) == [v[3:], [v[0], 0, 0]]
    assert table(domain, domain.transposed(rows)) == [v[::3], v[1::3], v[2::3]]
    counts = counts_beside(domain, 5)
    places = counts.terms(4, 0, 2)
    assert domain.to_ints(domain.put(a[:3], places, counts, 6)) == [v[1], 0, v[2], 0, v[0], 0]
    assert domain.to_ints(domain.take(a, places, counts)) == [v[4], v[0], v[2]]
    assert (domain.greatest(a), domain.greatest(a[:0])) == (max(v), 0)
    for start in -(2**63) - 1, 2**63 - 2, 2**200:
        assert domain.to_ints(domain.counting(start, start + 3)) == reduced(
            range(start, start + 3), mod
        )


@pytest.mark.parametrize("largest", [1, 2**30 - 1, 2**30, 2**62 - 1, 2**62, 2**200 - 1])
def test_counts_show_their_sign_at_the_largest(domain, largest):
    counts = counts_beside(domain, largest)
    a = counts.terms(largest, -largest, 0, -1)
    assert counts.to_ints(are_negative(counts, counts.add(a, a))) == [0, 1, 0, 1]
    parts = divided(counts, counts.add(a[:1], a[:1]), 3)
    assert tuple(counts.term(each, 0) for each in parts) == divmod(2 * largest, 3)


def test_zeros_at_either_end(domain, mod):
    a = domain.terms(0, 0, 1, 0, 0, 1, 0, 0)
    assert domain.valuation(a) == (None if mod == 1 else 2)
    assert domain.valuation(domain.zeros(3)) is domain.valuation(a[:0]) is None
    assert len(domain.trimmed(a)) == (0 if mod == 1 else 6)
    assert domain.width(domain.trimmed(domain.cut(a, 4))) == (0 if mod == 1 else 3)


@pytest.mark.parametrize("name", ["add", "subtract", "times"])
def test_term_by_term(domain, mod, name):
    combine = {"add": operator.add, "subtract": operator.sub, "times": operator.mul}[name]
    method, x, y = getattr(domain, name), sample(8), sample(8, 1)
    a, b = domain.from_ints(x), domain.from_ints(y)
    assert domain.to_ints(method(a, b)) == reduced(map(combine, x, y), mod)
    column = domain.cut(b[:2], 1), y[:1] * 4 + y[1:2] * 4
    for other, values in (domain.cut(b, 4), y), (b[:4], y[:4] * 2), (b[:1], y[:1] * 8), column:
        result = domain.flat(method(domain.cut(a, 4), other))
        assert domain.to_ints(result) == reduced(map(combine, x, values), mod)


@pytest.mark.parametrize(("m", "n"), [(0, 3), (1, 1), (7, 3), (40, 70), (300, 300)])
def test_every_window_of_a_product(domain, mod, m, n):
    a, b = domain.from_ints(sample(m)), domain.from_ints(sample(n, 1))
    full = schoolbook(sample(m), sample(n, 1), mod)
    assert domain.to_ints(domain.multiply(a, b)) == full
    for start, stop in (0, 0), (0, n), (m, m + 1), (n - 1, m + n + 3), (m + n, m + n + 2):
        window = domain.multiply(a, b, start, stop)
        assert domain.to_ints(window) == (full + [0] * 9)[start:stop]


def test_products_of_rows(domain, mod):
    x, y = sample(60), sample(40, 1)
    a, b = domain.cut(domain.from_ints(x), 30), domain.cut(domain.from_ints(y), 20)
    for other, second in (b, y[20:]), (b[:1], y[:20]), (b[0], y[:20]):
        expected = [schoolbook(x[:30], y[:20], mod), schoolbook(x[30:], second, mod)]
        assert table(domain, domain.multiply(a, other)) == expected
        assert table(domain, domain.multiply(other, a)) == expected


@pytest.mark.parametrize("sign", [1, -1])
def test_folding(domain, mod, sign):
    x = sample(23)
    for period in 1, 2, 5, 23, 30:
        sums = [sum(c * sign**k for k, c in enumerate(x[i::period])) for i in range(period)]
        assert domain.to_ints(domain.fold(domain.from_ints(x), period, sign)) == reduced(sums, mod)


@pytest.mark.parametrize("length", [4, 16, 64])
@pytest.mark.parametrize("pairs", [1, 2, 3, 7])
def test_wrapped_sums_of_any_number_of_products(domain, mod, length, pairs):
    cyclic = domain.cyclic(length)
    for values in [[-1] * length] * 2 * pairs, [sample(length, k) for k in range(2 * pairs)]:
        factors = list(map(domain.from_ints, values))
        factors[::3] = map(cyclic.transform, factors[::3])
        products = map(schoolbook, values[::2], values[1::2])
        full = list(map(sum, zip(*products)))
        total = cyclic.dot(list(zip(factors[::2], factors[1::2])), 1, length)
        assert domain.to_ints(total) == reduced(
            [sum(full[i::length]) for i in range(1, length)], mod
        )


def test_butterflies(domain, mod):
    weights = {
        Butterfly.HADAMARD: lambda j, k: (-1) ** (j & k).bit_count(),
        Butterfly.SUBSET_SUM: lambda j, k: j & k == j,
        Butterfly.SUBSET_DIFFERENCE: lambda j, k: (j & k == j) * (-1) ** (j ^ k).bit_count(),
        Butterfly.SUPERSET_SUM: lambda j, k: j & k == k,
        Butterfly.SUPERSET_DIFFERENCE: lambda j, k: (j & k == k) * (-1) ** (j ^ k).bit_count(),
    }
    for (kind, weight), n in itertools.product(weights.items(), [1, 16]):
        x = sample(n)
        expected = [sum(weight(j, k) * x[j] for j in range(n)) for k in range(n)]
        assert domain.to_ints(domain.butterflies(kind, domain.from_ints(x))) == reduced(
            expected, mod
        )
