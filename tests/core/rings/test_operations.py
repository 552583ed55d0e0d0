"""Every ring does what `Ring` says, judged on plain ints."""

import itertools
import operator

import pytest
from families import any_modulus, reduced, sample, table
from oracles import schoolbook

from ntt._core.rings.counts import are_negative, counts_beside, divided
from ntt._engines.interface import Butterfly

pytestmark = any_modulus


def test_in_and_out(ring, mod):
    a, expected = ring.from_scalars(sample(9)), reduced(sample(9), mod)
    assert ring.storage.to_list(a) == expected == [ring.storage.term(a, i) for i in range(-9, 0)]
    assert {type(x) for x in [*ring.storage.to_list(a), ring.storage.term(a, 0)]} == {int}
    assert ring.storage.to_list(ring.counting(5, 20)) == reduced(range(5, 20), mod)
    assert ring.storage.to_list(ring.floor_divide(a, 4)) == [x // 4 for x in expected]
    assert hash(ring.storage.key(a[::-1])) == hash(
        ring.storage.key(ring.from_scalars(expected[::-1]))
    )
    assert (ring.storage.key(a) == ring.storage.key(a[::-1])) == (mod == 1)
    for other in map(ring.with_modulus, [None, 7, 2**64, 3**50]):
        assert other.storage.to_list(other.convert(a, ring)) == reduced(expected, other.mod)


@pytest.mark.parametrize("largest", [1, 2**30 - 1, 2**30, 2**62 - 1, 2**62, 2**200 - 1])
def test_counts_show_their_sign_at_the_largest(ring, largest):
    counts = counts_beside(ring, largest)
    a = counts.terms(largest, -largest, 0, -1)
    assert counts.storage.to_list(are_negative(counts, counts.add(a, a))) == [0, 1, 0, 1]
    parts = divided(counts, counts.add(a[:1], a[:1]), 3)
    assert tuple(counts.storage.term(each, 0) for each in parts) == divmod(2 * largest, 3)


@pytest.mark.parametrize("name", ["add", "subtract", "times"])
def test_term_by_term(ring, mod, name):
    combine = {"add": operator.add, "subtract": operator.sub, "times": operator.mul}[name]
    method, x, y = getattr(ring, name), sample(8), sample(8, 1)
    a, b = ring.from_scalars(x), ring.from_scalars(y)
    assert ring.storage.to_list(method(a, b)) == reduced(map(combine, x, y), mod)
    column = ring.storage.cut(b[:2], 1), y[:1] * 4 + y[1:2] * 4
    for other, values in (
        (ring.storage.cut(b, 4), y),
        (b[:4], y[:4] * 2),
        (b[:1], y[:1] * 8),
        column,
    ):
        result = ring.storage.flat(method(ring.storage.cut(a, 4), other))
        assert ring.storage.to_list(result) == reduced(map(combine, x, values), mod)


@pytest.mark.parametrize(("m", "n"), [(0, 3), (1, 1), (7, 3), (40, 70), (300, 300)])
def test_every_window_of_a_product(ring, mod, m, n):
    a, b = ring.from_scalars(sample(m)), ring.from_scalars(sample(n, 1))
    full = schoolbook(sample(m), sample(n, 1), mod)
    assert ring.storage.to_list(ring.multiply(a, b)) == full
    for start, stop in (0, 0), (0, n), (m, m + 1), (n - 1, m + n + 3), (m + n, m + n + 2):
        window = ring.multiply(a, b, start, stop)
        assert ring.storage.to_list(window) == (full + [0] * 9)[start:stop]


def test_products_of_rows(ring, mod):
    x, y = sample(60), sample(40, 1)
    a, b = ring.storage.cut(ring.from_scalars(x), 30), ring.storage.cut(ring.from_scalars(y), 20)
    for other, second in (b, y[20:]), (b[:1], y[:20]), (b[0], y[:20]):
        expected = [schoolbook(x[:30], y[:20], mod), schoolbook(x[30:], second, mod)]
        assert table(ring, ring.multiply(a, other)) == expected
        assert table(ring, ring.multiply(other, a)) == expected


@pytest.mark.parametrize("sign", [1, -1])
def test_folding(ring, mod, sign):
    x = sample(23)
    for period in 1, 2, 5, 23, 30:
        sums = [sum(c * sign**k for k, c in enumerate(x[i::period])) for i in range(period)]
        assert ring.storage.to_list(ring.fold(ring.from_scalars(x), period, sign)) == reduced(
            sums, mod
        )


@pytest.mark.parametrize("length", [4, 16, 64])
@pytest.mark.parametrize("pairs", [1, 2, 3, 7])
def test_wrapped_sums_of_any_number_of_products(ring, mod, length, pairs):
    cyclic = ring.cyclic(length)
    for values in [[-1] * length] * 2 * pairs, [sample(length, k) for k in range(2 * pairs)]:
        factors = list(map(ring.from_scalars, values))
        factors[::3] = map(cyclic.transform, factors[::3])
        products = map(schoolbook, values[::2], values[1::2])
        full = list(map(sum, zip(*products)))
        total = cyclic.dot(list(zip(factors[::2], factors[1::2])), 1, length)
        assert ring.storage.to_list(total) == reduced(
            [sum(full[i::length]) for i in range(1, length)], mod
        )


def test_butterflies(ring, mod):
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
        assert ring.storage.to_list(ring.butterflies(kind, ring.from_scalars(x))) == reduced(
            expected, mod
        )
