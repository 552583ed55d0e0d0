"""Arrays of dtype V8, V16 and so on give what their ints give."""

import numpy as np
import pytest
from oracles import BLS12_381, GOLDILOCKS, P, randoms

import ntt
from ntt import modular
from ntt._engines import engines

pytestmark = pytest.mark.usefixtures("engine")

MERSENNE = 2**2203 - 1  # a prime past the limb ring


def raw(values, size):
    values = np.array(values, object)
    data = b"".join(x.to_bytes(size, "little") for x in values.flat)
    return np.frombuffer(data, f"V{size}").reshape(values.shape)


def assert_holds(result, values, size):
    assert result.dtype == f"V{size}" and result.shape == np.shape(values)
    assert result.tobytes() == raw(values, size).tobytes()


def calls(mod):
    """Each takes two operands of the shape (2, 6)."""
    return [
        lambda a, b: ntt.convolve(a[0], b[1], mod),
        lambda a, b: ntt.convolve(a, b, mod, mode="same"),
        lambda a, b: ntt.convolve(a, b, mod, mode="negacyclic", axes=1, method="ntt"),
        lambda a, b: ntt.convolve(a[0], b[0], mod, method="fft"),
        lambda a, b: ntt.convolve(a[0, :0], b[0], mod),
        lambda a, b: ntt.correlate(a[0, ::2], b[0], mod),
        lambda a, b: modular.add(a, b[0], mod),
        lambda a, b: modular.subtract(a.T, b[0, 1], mod),
        lambda a, b: modular.multiply(a, b, mod),
        lambda a, b: modular.power(a, 5, mod),
        lambda a, b: modular.dot(a, b, mod),
        lambda a, b: modular.cumprod(a, mod),
        lambda a, b: modular.powers(a[0], 3, mod),
    ]


@pytest.mark.parametrize(
    "mod, size",
    [
        *[(mod, size) for mod in (1, P, GOLDILOCKS, 2**64) for size in (8, 24)],
        (2**64 + 1, 16),
        (2**128, 16),
        (BLS12_381, 32),
        (BLS12_381, 72),
        (MERSENNE, 280),
    ],
)
def test_every_function_reduces_and_keeps_the_width(mod, size):
    limit = 256**size
    a = np.array(
        [[limit - 1, 0, mod % limit, mod - 1, 1, limit // 2], randoms(6, 0, limit)], object
    )
    b = a[::-1, ::-1]
    for call in calls(mod):
        assert_holds(call(raw(a, size), raw(b, size)), call(a, b).tolist(), size)


@pytest.mark.parametrize(
    "p, size, n",
    [(P, 8, 8), (P, 16, 7), (GOLDILOCKS, 8, 6), (BLS12_381, 32, 12), (MERSENNE, 280, 6)],
)
def test_transforms(p, size, n):
    root = next(
        w for g in range(2, 99) if len({pow(w := pow(g, p // n, p), k, p) for k in range(n)}) == n
    )
    a = np.array([[256**size - 1] * n, randoms(n, 0, 256**size)], object)
    for function in ntt.ntt, ntt.intt:
        for options in {"root": root, "shift": 7}, {"axis": 0}, {"n": 1}:
            assert_holds(function(raw(a, size), p, **options), function(a, p, **options), size)
    assert_holds(ntt.ntt(raw([], size), p), [], size)


def test_the_widest_operand_gives_the_type_unless_one_is_asked_for():
    a, b = raw([1, 2], 8), raw([3, P + 4], 24)
    assert_holds(ntt.convolve(a, b, P), [3, 10, 8], 24)
    assert_holds(ntt.convolve([-1], a, P), [P - 1, P - 2], 8)
    assert_holds(modular.multiply(np.array([2, 3]), b, P), [6, 12], 24)
    assert_holds(modular.inverse(a, 7), [1, 4], 8)
    assert ntt.convolve(a, b, P, dtype=object).tolist() == [3, 10, 8]
    assert modular.add(a, b, P, dtype=np.int8).tolist() == [4, 6]


def test_single_entries_and_whole_numbers():
    a = raw([3, 2**100], 16)
    assert_holds(modular.dot(a, a, 7), (9 + 2**200) % 7, 16)
    assert_holds(modular.add(a[0], 1, 7), 4, 16)
    assert_holds(modular.power(2, a, 101), [8, pow(2, 2**100, 101)], 16)
    assert_holds(modular.binomial(5, a[:1], 101), [10], 16)


def test_bytes_that_start_anywhere_stay_as_they_are():
    data = bytearray(b"\0" + raw([1, 2, 3, 4], 32).tobytes())
    a = np.frombuffer(data, "V32", offset=1)
    for result in (
        ntt.ntt(a, BLS12_381, n=1),
        modular.power(a, 1, BLS12_381),
        ntt.convolve(a, [1], P),
    ):
        assert result.flags.writeable and result.flags.c_contiguous
        assert_holds(result, [1, 2, 3, 4][: len(result)], 32)
        assert not np.shares_memory(result, a)


@pytest.mark.parametrize("mod", [P, BLS12_381])
def test_no_int_is_made(engine, monkeypatch, mod):
    if engine.name == "numpy":
        pytest.skip("this engine has no kernels for limbs")
    monkeypatch.setattr(engines.current().multiword, "to_ints", None)
    a = raw(randoms(8192, 0, 2**256), 32)
    product = modular.multiply(*[ntt.ntt(a, mod, n=16384, shift=3)] * 2, mod)
    assert ntt.intt(product, mod, shift=3)[:-1].tobytes() == ntt.convolve(a, a, mod).tobytes()


@pytest.mark.parametrize(
    "call, error, cause",
    [
        (lambda a: ntt.ntt(a, BLS12_381), ValueError, r"a has the dtype V16.*astype\('V32'\)"),
        (lambda a: ntt.convolve(a.astype("V32"), a, BLS12_381), ValueError, "b has the dtype V16"),
        (lambda a: modular.add(a, 1, 2**128 + 1), ValueError, "too narrow"),
        (lambda a: ntt.convolve(a, a), TypeError, "mod must be an integer"),
        (lambda a: ntt.ntt(a.view("V4"), P), TypeError, "whole 64-bit limbs"),
        (lambda a: ntt.ntt(a.view("u8, u8"), P), TypeError, "must hold integers"),
        (lambda a: ntt.ntt(a[0], P), TypeError, "not a single void"),
        (lambda a: ntt.convolve([a, a], [[1]], P), TypeError, "as one array"),
        (lambda a: ntt.series.inverse(a, 2, P), TypeError, "only ntt, intt, convolve"),
        (lambda a: ntt.Poly(a, P), TypeError, "only ntt, intt, convolve"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call(raw([1, 2], 16))
