"""What goes in, what comes out, and what is refused."""

import array
import collections

import gmpy2
import numpy as np
import pytest
import sympy
from oracles import P, run_python

import ntt

pytestmark = pytest.mark.usefixtures("engine")


def read_only(values):
    values.flags.writeable = False
    return values


KINDS = {
    "tuple": lambda: (1, 2, 3),
    "range": lambda: range(1, 4),
    "generator": lambda: (i + 1 for i in range(3)),
    "deque": lambda: collections.deque([1, 2, 3]),
    "bytes": lambda: b"\x01\x02\x03",
    "array": lambda: array.array("H", [1, 2, 3]),
    "memoryview": lambda: memoryview(bytes([1, 2, 3])),
    "scalars": lambda: [np.True_, gmpy2.mpz(2), sympy.Integer(3)],
    "poly": lambda: ntt.Poly([1, 2, 3]),
    "uint8": lambda: np.uint8([1, 2, 3]),
    "big-endian": lambda: np.array([1, 2, 3], ">i8"),
    "strided": lambda: np.array([3, 0, 2, 0, 1])[::-2],
    "unaligned": lambda: np.frombuffer(b"\0" + np.int64([1, 2, 3]).tobytes(), np.int64, offset=1),
    "read-only": lambda: read_only(np.array([1, 2, 3])),
    "object": lambda: np.array([True, np.int8(2), 3], object),
    "unmasked": lambda: np.ma.array([1, 2, 3]),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mod", [None, P])
def test_every_kind_of_input(kind, mod):
    for method in "auto", "ntt":
        a = KINDS[kind]()
        product = ntt.convolve(a, [1, 10], mod, method=method)
        assert list(product) == [1, 12, 23, 30]
        if isinstance(a, np.ndarray):
            assert type(product) is np.ndarray and product.dtype == np.int64
            assert a.tolist() == [1, 2, 3]
        else:
            assert type(product) is list and {type(c) for c in product} == {int}


def test_a_buffer_keeps_its_shape():
    assert ntt.convolve(memoryview(np.array([[0, 1], [2, 3]])), [[1, 1]]) == [[0, 1, 1], [2, 5, 3]]


def test_nested_lists_keep_every_bit():
    assert ntt.convolve([[-1], [2**63 + 1]], [[1]]) == [[-1], [2**63 + 1]]
    assert ntt.convolve(np.array([True, True]), [True, True]).tolist() == [1, 2, 1]


@pytest.mark.parametrize("length", [1, 3000])
@pytest.mark.parametrize(
    "value, mod, dtype",
    [
        (-1, 2**63, np.int64),
        (-1, 2**63 + 1, np.uint64),
        (1, 2**64, np.uint64),
        (1, 2**64 + 1, object),
        (2**63 - 1, None, np.int64),
        (-(2**63), None, np.int64),
        (2**63, None, object),
        (-(2**63) - 1, None, object),
    ],
)
def test_the_result_type(value, mod, dtype, length):
    impulse = np.array([1] + [0] * (length - 1))
    for a in [value] * length, np.array([value] * length):
        product = ntt.convolve(a, impulse, mod)
        assert product.dtype == dtype and product[0] == (value % mod if mod else value)
        assert product.flags.writeable


def test_dtype():
    assert ntt.convolve([11], [11], dtype=np.int8).dtype == np.int8
    assert ntt.convolve([2**32], [2**31], dtype="uint64").tolist() == [2**63]
    assert ntt.convolve([1], [1], 5, dtype=object).dtype == object
    for a, dtype in ([12], np.int8), ([-1], np.uint64), ([2**70], np.int64):
        with pytest.raises(OverflowError, match="does not fit"):
            ntt.convolve(a, [12], dtype=dtype)


@pytest.mark.parametrize("mode", ["full", "same", "valid", "cyclic", "negacyclic"])
def test_an_empty_operand_gives_an_empty_result(mode):
    assert ntt.convolve([], [1, 2], mode=mode) == ntt.convolve([1], [], 7, mode=mode) == []
    assert ntt.convolve(np.array([]), [1], mode=mode).dtype == np.int64
    assert ntt.convolve(np.ones((0, 3), int), [[1, 1, 1]], 7, mode=mode, axes=1).shape[0] == 0


looped = []
looped.append(looped)


@pytest.mark.parametrize(
    "arguments, error, message",
    [
        ({"a": [1, 2.0]}, TypeError, r"a\[1\] must be an integer, not float: round"),
        ({"a": np.array([1.0])}, TypeError, "numpy.rint"),
        ({"a": np.array([1, 0.5], object)}, TypeError, r"a\[1\]"),
        ({"b": [None]}, TypeError, r"b\[0\] must be an integer"),
        ({"a": "12"}, TypeError, "single str"),
        ({"a": 5}, TypeError, "sequence"),
        ({"a": gmpy2.mpz(5)}, TypeError, "sequence"),
        ({"a": np.array(5)}, TypeError, "sequence"),
        ({"a": np.ma.array([1, 2], mask=[0, 1])}, ValueError, "masked"),
        ({"a": [[1, 2], [3]]}, ValueError, "ragged"),
        ({"a": [[1], 2]}, ValueError, "ragged"),
        ({"a": [1, [2]]}, ValueError, "ragged"),
        ({"a": looped}, ValueError, "nested"),
        ({"a": [[1]]}, ValueError, "same number of dimensions"),
        ({"a": [[1]] * 2, "b": [[1]] * 3, "axes": 1}, ValueError, "do not broadcast"),
        ({"a": [[1, 1]] * 3, "b": [[1] * 3] * 2, "mode": "valid"}, ValueError, "at least as large"),
        ({"axes": [0, 0]}, ValueError, "none twice"),
        ({"mod": 0}, ValueError, "at least 1"),
        ({"mod": -7}, ValueError, "at least 1"),
        ({"mod": 1e9 + 7}, TypeError, r"10\*\*9 \+ 7"),
        ({"mode": "circular"}, ValueError, "'cyclic'"),
        ({"mode": None}, TypeError, "mode must be one of"),
        ({"method": "fast"}, ValueError, "method must be one of"),
        ({"n": 4}, ValueError, "only for the cyclic"),
        ({"n": 0, "mode": "cyclic"}, ValueError, "at least 1"),
        ({"dtype": float}, TypeError, "could round"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        ntt.convolve(**{"a": [1], "b": [1], **arguments})


def test_a_list_that_its_own_element_changes():
    class Meddler:
        def __index__(self):
            items.clear()
            return 5

    items = [1, Meddler(), *range(1000)]
    assert ntt.convolve(items, [1]) == [1, 5, *range(1000)]


def test_the_environment_chooses(engine):
    code = "import ntt; print(ntt.info().engine, ntt.info().workers)"
    done = run_python(code, NTT_ENGINE=engine.name, NTT_NUM_THREADS="3")
    assert (done.stdout.split(), done.stderr) == ([engine.name, "3"], "")
