"""ntt and intt against the definition, SymPy and published parameters."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from oracles import BABY_BEAR, BLS12_381, GOLDILOCKS, P, horner, randoms, schoolbook

import ntt
from ntt._api.boundary.call import Call

pytestmark = pytest.mark.usefixtures("engine")

PRIMES = [2, 13, 257, 3329, P, 2**31 - 1, BABY_BEAR, 2**61 - 1, GOLDILOCKS, 2**127 - 1, BLS12_381]
sizes = st.sampled_from([(p, n) for p in PRIMES for n in range(1, 130) if (p - 1) % n == 0])


def definition(a, p, root, negacyclic=False):
    return [horner(a, pow(root, 2 * k + 1 if negacyclic else k, p), p) for k in range(len(a))]


def reversed_bits(k, width):
    return int(f"{k:0{width}b}"[::-1], 2)


@pytest.mark.parametrize("p", PRIMES)
def test_every_short_length_matches_the_definition(p):
    g = ntt.primes.primitive_root(p)
    for n in (n for n in range(1, 130) if (p - 1) % n == 0):
        a = randoms(n, -p, 2 * p)
        assert ntt.ntt(a, p) == definition(a, p, pow(g, (p - 1) // n, p))
        if (p - 1) % (2 * n) == 0:
            expected = definition(a, p, pow(g, (p - 1) // (2 * n), p), negacyclic=True)
            assert ntt.ntt(a, p, negacyclic=True) == expected
            assert ntt.intt(expected, p, negacyclic=True) == [x % p for x in a]


@pytest.mark.parametrize("p", [P, BABY_BEAR, GOLDILOCKS])
def test_agrees_with_sympy(p):
    a = randoms(8192, 0, p)
    assert ntt.ntt(a, p) == sympy.ntt(a, p)
    assert ntt.intt(a[:256], p) == sympy.intt(a[:256], p)


@pytest.mark.parametrize(
    "p, n",
    [
        (P, 2**17),
        (P, 119 * 2**7),
        (GOLDILOCKS, 65537),
        (GOLDILOCKS, 2**14),
        (BLS12_381, 2**13),
        (472393, 3**10),
        (20123, 10061),
        (BLS12_381, 3 * 2**9),
    ],
)
def test_long_transforms_at_sample_points(p, n):
    a, root = randoms(n, 0, p), ntt.primes.root_of_unity(n, p)
    with ntt.set_workers(2):
        out = ntt.ntt(a, p)
    for k in 1, n // 3 + 1, n - 1:
        assert out[k] == horner(a, pow(root, k, p), p)
    assert ntt.intt(out, p) == a


@given(sizes, st.integers(), st.integers())
def test_linearity_round_trip_and_convolution_theorem(size, scale, seed):
    p, n = size
    a, b = randoms(n, 0, p, seed), randoms(n, 0, p, seed + 1)
    x, y = ntt.ntt(a, p), ntt.ntt(b, p)
    mixed = ntt.ntt([u + scale * v for u, v in zip(a, b)], p)
    assert mixed == [(u + scale * v) % p for u, v in zip(x, y)]
    assert ntt.intt(x, p) == a
    product = schoolbook(a, b)
    assert ntt.intt([u * v for u, v in zip(x, y)], p) == [sum(product[i::n]) % p for i in range(n)]


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
@pytest.mark.parametrize("p", [BABY_BEAR, GOLDILOCKS, ntt.primes.find(80, 480)[0]])
def test_any_axis_of_a_batch(p, axis):
    a = np.random.default_rng(0).integers(0, 2**30, (5, 32, 48))
    n = a.shape[axis]
    root = ntt.primes.root_of_unity(n, p)
    out = ntt.ntt(a, p, axis=axis)
    rows, results = (np.moveaxis(x, axis, -1).reshape(-1, n) for x in (a, out))
    for i in range(0, len(rows), 37):
        assert results[i].tolist() == definition(rows[i], p, root)
    assert np.array_equal(ntt.intt(out, p, axis=axis), a)


@pytest.mark.parametrize(
    "p", [257, P, BABY_BEAR, 2**50 - 2**14 + 1, GOLDILOCKS, 2**64 - 1023, BLS12_381]
)
@pytest.mark.parametrize("longest", [4, 16])
def test_split_transforms_of_extreme_values(move, p, longest):
    """Columns are twisted as they are written, in whole strips and in parts of one."""
    move(LONGEST_COLUMN=longest)
    root = ntt.primes.root_of_unity(256, p)
    edges = [x % p for x in (-1, -2, 2**32 - 1, 2**32, -(2**32), 2**63, 1, 0)]
    columns = [[p - 1] * 256, [edges[i] for i in randoms(256, 0, 8)], randoms(256, 0, p)]
    out = ntt.ntt(np.array(columns, object).T, p, axis=0)
    assert out.T.tolist() == [definition(column, p, root) for column in columns]
    assert ntt.intt(out.T, p).tolist() == columns


@pytest.mark.parametrize("p", [P, BABY_BEAR, GOLDILOCKS])
@pytest.mark.parametrize("count", [1, 2, 15, 17, 33, 64, 65, 130])
def test_batches_that_fill_their_strips_or_not(p, count):
    rows = [[p - 1] * 64, *(randoms(64, 0, p, seed) for seed in range(3))]
    root, picks = ntt.primes.root_of_unity(64, p), np.arange(count) % 4
    expected = np.array([definition(row, p, root) for row in rows], np.uint64)[picks]
    batch = np.array(rows, np.uint64)[picks]
    assert ntt.ntt(batch, p).tolist() == expected.tolist()
    assert ntt.ntt(batch.T.copy(), p, axis=0).tolist() == expected.T.tolist()


def test_goldilocks_products_that_carry_and_borrow():
    halves = 0, 1, 2, 2**31, 2**32 - 2, 2**32 - 1
    values = [(high << 32 | low) % GOLDILOCKS for high in halves for low in halves]
    pairs = np.array([[0, x] for x in values], np.uint64)
    for factor in values[1:]:  # whose Montgomery forms are those values
        shift = factor * pow(2, -64, GOLDILOCKS) % GOLDILOCKS
        scaled = Call(GOLDILOCKS).ring.evaluate(pairs[..., None], GOLDILOCKS - 1, shift)
        assert scaled[:, 0, 0].tolist() == [x * shift % GOLDILOCKS for x in values]


@given(sizes, st.integers(), st.booleans())
def test_a_shift_moves_every_point(size, shift, negacyclic):
    p, n = size
    negacyclic, shift = negacyclic and (p - 1) % (2 * n) == 0, shift if shift % p else 1
    a, root = randoms(n, 0, p), ntt.primes.root_of_unity(n << negacyclic, p)
    points = [shift * pow(root, 2 * k + 1 if negacyclic else k, p) for k in range(n)]
    out = ntt.ntt(a, p, shift=shift, negacyclic=negacyclic)
    assert out == [horner(a, x, p) for x in points]
    assert ntt.intt(out, p, shift=shift, negacyclic=negacyclic) == a


def test_n_pads_or_crops():
    assert ntt.ntt([1, 2, 3], 13, n=4) == sympy.ntt([1, 2, 3, 0], 13)
    assert ntt.ntt([1, 2, 3], 13, n=2) == [3, 12]
    assert ntt.ntt([], 13, n=2) == [0, 0]
    assert ntt.ntt([], 13) == []


def test_ml_kem_and_ml_dsa_as_their_standards_define_them():
    f = np.array(randoms(256, 0, 3329))
    options = {"negacyclic": True, "order": "bit-reversed"}
    out = ntt.ntt(f.reshape(128, 2), 3329, axis=0, root=17, **options)
    for i, pair in enumerate(out):  # f modulo x^2 - 17^(2 * BitRev7(i) + 1)
        point = pow(17, 2 * reversed_bits(i, 7) + 1, 3329)
        assert pair.tolist() == [horner(f[::2], point, 3329), horner(f[1::2], point, 3329)]
    q = 8380417
    out = ntt.ntt(f, q, root=1753, **options)
    assert out.tolist() == [
        horner(f, pow(1753, 2 * reversed_bits(i, 8) + 1, q), q) for i in range(256)
    ]
    assert np.array_equal(ntt.intt(out, q, root=1753, **options), f)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"a": [1] * 5, "mod": 13}, "nearest lengths that do are 4 and 6"),
        ({"a": [1] * 300, "mod": P}, "are 272 and 448"),
        ({"a": [1] * 20, "mod": 13}, "are 12$"),
        ({"a": [1] * 5, "mod": BLS12_381}, "are 4 and 6"),
        ({"a": [1] * 4, "mod": 13, "negacyclic": True}, "twice the length 4.* are 3 and 6"),
        ({"a": [1], "mod": 2, "negacyclic": True}, "no length does"),
        ({"a": [1, 2], "mod": 15}, "15 is not prime"),
        ({"a": [1] * 4, "mod": 13, "root": 12}, r"order 4 modulo 13, but root\^2 is 1"),
        ({"a": [1] * 4, "mod": 13, "root": 2}, r"root\^4 is 3"),
        ({"a": [1] * 3, "mod": 13, "order": "bit-reversed"}, "power-of-two"),
        ({"a": [1], "mod": 13, "order": "other"}, "order must be one of"),
        ({"a": [1], "mod": 13, "axis": 1}, "out of range"),
        ({"a": [1, 2], "mod": 13, "shift": 26}, "shift must not be 0 modulo 13"),
        ({"a": [1], "mod": 13, "n": 0}, "at least 1"),
    ],
)
def test_each_mistake_has_its_message(arguments, message):
    with pytest.raises(ValueError, match=message):
        ntt.ntt(**arguments)
