"""Nothing is read by whatever it iterates over, and no order, modulus or mask is lost."""

import itertools
import random
import sys
import threading

import flint
import mpmath
import numpy as np
import pytest
import scipy.signal
import scipy.sparse
import sympy
from oracles import P, run_python
from sympy.polys.matrices import DM

import ntt
import ntt.io
from ntt import Poly, bitwise, modular, series
from ntt._bundle import bundle
from ntt.integers import Integer

X = sympy.Symbol("x")

READERS = {
    "convolve": lambda a: ntt.convolve(a, a),
    "correlate": lambda a: ntt.correlate([1], a, 7),
    "a row": lambda a: ntt.convolve([a], [[1]]),
    "ntt": lambda a: ntt.ntt(a, 7),
    "intt": lambda a: ntt.intt(a, 7),
    "crt": lambda a: ntt.crt(a, [3, 5]),
    "Poly": Poly,
    "points": Poly([1, 1]),
    "from_roots": Poly.from_roots,
    "product": Poly.product,
    "a factor": lambda a: Poly.product([a]),
    "series": lambda a: series.inverse(a, 2, 7),
    "bitwise": bitwise.zeta,
    "modular": lambda a: modular.add(a, 1, 7),
    "integers": ntt.integers.product,
    "remainders": lambda a: ntt.integers.remainders(5, a),
    "write_ints": lambda a: ntt.io.write_ints(a, "-"),
    "fft": ntt.fft.fft,
}


class HighestFirst:
    coeffs = 2, 1

    def __iter__(self):
        return iter(self.coeffs)


UNLISTED = [
    flint.fmpz_mpoly_ctx.get(("x",)).from_dict({(2,): 5, (0,): 7}),
    flint.nmod_mpoly_ctx.get(("x",), modulus=11).from_dict({(2,): 5, (0,): 7}),
    flint.fq_default_poly_ctx(7, 2)([1, 2]),
    flint.nmod_series([1, 1]),  # which keeps none of its arguments
    sympy.ring("x", sympy.ZZ)[1] + 2,
    sympy.Poly(X + 2).rep,
    DM([[1, 2]], sympy.ZZ),
    sympy.exp(X).series(X, 0, 2),
    sympy.SeqPer((1, 2)),
    scipy.sparse.csr_matrix([[1, 2]]),
    scipy.sparse.dok_matrix([[1, 2]]),
    mpmath.matrix([1, 2]),
    HighestFirst(),
]


@pytest.mark.parametrize("value", UNLISTED, ids=lambda value: type(value).__name__)
def test_an_unlisted_type_is_refused(value):
    for read in READERS.values():
        with pytest.raises(TypeError, match=r"convert it to|must be an integer"):
            read(value)
    with pytest.raises(TypeError, match="convert it to"):
        Poly(value)


def test_an_unlisted_modulus_is_neither_guessed_nor_dropped():
    class Residue:
        mod = 7

        def __index__(self):
            return 5

    assert ntt.convolve([Residue()], [2], 7) == [3]
    with pytest.raises(TypeError, match="modulus is not read"):
        ntt.convolve([Residue()], [2])


def test_a_listed_polynomial_is_lowest_first_everywhere():
    for p in sympy.Poly(2 * X + 1), np.polynomial.Polynomial(np.array([1, 2], object)):
        assert ntt.convolve(p, Poly([2, 1])) == [2, 5, 2]
        assert modular.add(p, 1, 7) == [2, 3]
    assert ntt.convolve(sympy.Poly(X - 1, modulus=7), [2]) == [5, 2]
    with pytest.raises(ValueError, match="not in powers of x"):
        ntt.convolve(np.polynomial.Chebyshev(np.array([1, 2], object)), [1])


# Each call on two series that start as given, and how many terms of its result they determine.
PRECISIONS = [
    (lambda a, b, n: series.inverse(a, n), [1, 1], [], 2),
    (lambda a, b, n: series.inverse(a, n), [1, 0, 0], [], 3),
    (lambda a, b, n: series.multiply(a, b, n), [0, 0, 1], [0, 1, 1, 1], 4),
    (lambda a, b, n: series.multiply(a, a, n), [0, 0], [], 4),
    (lambda a, b, n: series.divide(a, b, n), [0, 1, 1, 1, 1], [1, 1], 3),
    (lambda a, b, n: series.power(a, 3, n), [0, 1, 1], [], 5),
    (lambda a, b, n: series.power(a, -2, n), [1, 1], [], 2),
    (lambda a, b, n: series.compose(a, b, n), [1, 1], [0, 0, 1, 1, 1, 1], 4),
    (lambda a, b, n: series.compose(a, b, n), [1, 0, 1, 1, 1, 1], [0, 1, 1], 4),
    (lambda a, b, n: series.revert(a, n), [0, 1, 1], [], 3),
    (lambda a, b, n: series.log(a, n, P), [1, 1], [], 2),
    (lambda a, b, n: series.exp(a, n, P), [0, 1], [], 2),
    (lambda a, b, n: series.sqrt(a, n, P), [0, 0, 1, 1], [], 3),
    (lambda a, b, n: series.inverse([a, b], (2, n))[1], [1, 1], [1, 1], 2),
]


@pytest.mark.parametrize(("call", "a", "b", "known"), PRECISIONS)
def test_a_series_gives_just_the_terms_that_it_determines(call, a, b, known):
    inexact = [flint.fmpz_series(terms, prec=len(terms)) for terms in (a, b)]
    for tail in [], [3, 5]:
        assert call(*inexact, known) == call(a + tail, b + tail, known)
    assert call(a, b, known + 1) != call([*a, 3], [*b, 5], known + 1)
    with pytest.raises(ValueError, match="precision"):
        call(*inexact, known + 1)


def test_other_uses_of_a_series():
    short = flint.fmpz_series([1, 1], prec=2)
    assert series.inverse(short, 2) == [1, -1]
    assert series.derivative(flint.fmpz_series([1, 1], prec=4)) == [1, 0, 0]
    assert bitwise.compose(short, [0, 3]) == [1, 3]
    for call in (
        lambda: bitwise.compose(short, [0, 1, 1, 1]),
        lambda: bitwise.compose(short, [1, 1]),
        lambda: series.power_projection(short, [0, 0, 1], 2),
    ):
        with pytest.raises(ValueError, match="precision"):
            call()


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_matrix_is_not_an_array_of_points():
    rows, p = [[1, 2], [3, 4]], Poly([0, 0, 1])
    assert p(np.array(rows)).tolist() == p(rows) == [[1, 4], [9, 16]]
    for matrix in (
        sympy.Matrix(rows),
        flint.fmpz_mat(rows),
        flint.nmod_mat(rows, 7),
        np.matrix(rows),
    ):
        for x in matrix, [matrix]:
            with pytest.raises(TypeError, match="not a matrix"):
                p(x)
    with pytest.raises(TypeError, match="not a polynomial"):
        p([p, p])


@pytest.mark.parametrize(
    "call",
    [
        lambda p: np.poly1d([1, 0]) * p,
        lambda p: np.poly1d([1, 0]) - p,
        lambda p: np.poly1d([1, 0])(p),
        lambda p: np.polyval(p, 10),
        lambda p: np.polymul(p, [1]),
        lambda p: np.polydiv([1], p),
        lambda p: np.convolve(p, p),
        lambda p: np.polynomial.Polynomial([0, 1]) * p,
        lambda p: np.polynomial.Chebyshev([0, 1]) + p,
        lambda p: np.polynomial.polynomial.polyval(10, p),
        lambda p: scipy.signal.tf2zpk(p, [1]),
        lambda p: scipy.sparse.csr_matrix([[1, 2]]) * p,
        lambda p: ntt.convolve(np.poly1d([1, 2]), p),
        lambda p: ntt.correlate(flint.fmpz_poly(p.coeffs), np.poly1d([1, 2])),
        lambda p: modular.add(p, np.poly1d([1, 2]), 7),
        np.poly1d,
        np.polyder,
    ],
)
def test_the_order_of_terms_is_never_reversed(call):
    p = Poly([1, 2], 7)
    with pytest.raises(TypeError, match=r"in Poly|Poly\(p\)"):
        call(p)
    assert np.asarray(p).tolist() == [1, 2]


def test_a_modulus_that_is_carried_need_not_be_given():
    p = Poly([1, 6], 7)
    assert (Poly(p), Poly(p, 5), p.lift()) == (p, Poly([1, 1], 5), Poly([1, 6]))
    assert series.exp(Poly([0, 1], 7), 3) == [1, 1, 4]
    assert series.log(p, 3) == [0, 6, 3]
    assert series.sqrt(p * p, 2) == [1, 6]
    assert series.integral(p) == [0, 1, 3]
    assert series.extrapolate(p, 2, 1) == [4]
    assert series.find_recurrence(p) == [6]
    assert (ntt.ntt(p), ntt.intt(p)) == ([0, 2], [0, 1])
    assert ntt.ntt([1, 6], root=flint.nmod(6, 7)) == [0, 2]
    assert Poly.interpolate([0, 1], p) == Poly([1, 5], 7)
    with pytest.raises(ValueError, match="different moduli"):
        ntt.ntt(p, shift=flint.nmod(2, 5))


def test_an_online_product_has_the_modulus_of_its_first_terms():
    modulo_7, whole = series.Online(), series.Online()
    assert [modulo_7.push(flint.nmod(3, 7), 4), modulo_7.push(1, 1)] == [5, 0]
    assert whole.push(3, 4) == 12
    for online in modulo_7, whole:
        with pytest.raises(ValueError, match="has the modulus 5"):
            online.push(flint.nmod(1, 5), 1)


@pytest.mark.usefixtures("engine")
def test_a_mask_is_never_dropped():
    hidden = np.ma.masked_array(5, mask=True)
    for name, read in READERS.items():
        with pytest.raises(ValueError, match="masked"):
            read(np.ma.masked_array([1, 2], mask=[0, 1]))
        if name != "fft":
            with pytest.raises(ValueError, match="masked"):
                read([1, hidden])
    for number in hidden, np.ma.masked:
        for call in (
            lambda x: modular.add(x, 1, 7),
            lambda x: ntt.multiply(x, 2),
            lambda x: ntt.convolve([1], [1], x),
            lambda x: Poly([1]) * x,
        ):
            with pytest.raises(ValueError, match="masked"):
                call(number)
    assert modular.add(np.ma.masked_array(5, mask=False), 1, 7) == 6


def test_a_mask_shows_once_dask_has_computed_it():
    lazy = pytest.importorskip("dask.array").from_array(np.ma.masked_array([1, 2], mask=[0, 1]))
    for read in READERS.values():
        with pytest.raises(ValueError, match="masked"):
            read(lazy)
    with pytest.raises(ValueError, match="masked"):
        modular.add(lazy[1:].reshape(()), 1, 7)
    assert ntt.convolve(lazy[:1], [3]) == [3]


@pytest.mark.parametrize("name", READERS)
def test_an_endless_iterator_is_refused(name):
    with pytest.raises(ValueError, match="limit for an iterator"):
        READERS[name](itertools.repeat(1 << 2**23))


@pytest.mark.parametrize("row", [[1] * 10**5, np.ones(10**5, int), Poly([1] * 10**5)], ids=type)
def test_endless_rows_are_refused(row):
    with pytest.raises(ValueError, match="limit for an iterator"):
        Poly.product(itertools.repeat(row))


@pytest.mark.parametrize(
    "kind", [list, Poly, lambda row: np.array(row, object), lambda row: [[row] * 3] * 3]
)
def test_the_limit_counts_the_terms_within_a_row(kind):
    row = kind([1, 1 << 2**23])  # of 1 MiB
    with pytest.raises(ValueError, match="limit for an iterator"):
        Poly.product(itertools.repeat(row, 2000))


@pytest.mark.thorough
def test_the_limit_lies_between_the_longest_operands_and_an_endless_one():
    assert modular.dot(itertools.repeat(2**64 - 1, 2**24), 1, P) == 2**24 * (2**64 - 1) % P
    with pytest.raises(ValueError, match="limit for an iterator"):
        ntt.convolve(itertools.repeat(1), [1])


def test_a_pure_bundle_misreads_nothing_either():
    solution = """if True:
        import importlib, itertools, ntt
        np, flint = map(importlib.import_module, ["numpy", "flint"])
        p = ntt.Poly([0, 1], 7)
        print(ntt.Poly(p).mod, p.lift().mod, ntt.series.exp(p, 3), np.asarray(p))
        for call in (
            lambda: ntt.convolve(flint.fmpz_mpoly_ctx.get(("x",)).gen(0), [1]),
            lambda: ntt.series.exp(flint.fmpz_series([0, 1], prec=2), 5, 7),
            lambda: ntt.convolve(np.poly1d([1, 2]), p),
            lambda: ntt.convolve([1, np.ma.masked_array(5, mask=True)], [1]),
            lambda: np.polyval(p, 10),
            lambda: np.polynomial.Polynomial([0, 1]) * p,
            lambda: ntt.convolve(itertools.repeat(1 << 2**23), [1]),
        ):
            try:
                call()
            except (TypeError, ValueError) as error:
                print(type(error).__name__)
    """
    lines = run_python(bundle(solution, "a.py", "pure")).stdout.splitlines()
    assert lines == ["7 None [1, 1, 4] [0 1]", *["TypeError"] * 6, "ValueError"]


def outcome(convert, *arguments):
    try:
        return convert(*arguments)
    except ValueError:
        return None


@pytest.mark.parametrize("length", [3, 700, 5000])
def test_integer_takes_the_text_that_int_takes(length):
    marks = [*" \t\n\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\u2003\u200b\0_+-0x\u0663\xb2", "__", "", "", ""]
    choose = random.Random(length).choice
    digits = "1" * length
    texts = [
        form.format(mark, digits) for mark in marks for form in ("{0}{1}", "{1}{0}", "{1}{0}1")
    ]
    texts += [choose(marks) + choose(marks) + digits + choose(marks) for _ in range(100)]
    texts += ["0" * length, "\u0663" * length]
    cases = [(x, *base) for t in texts for x in (t, t.encode()) for base in ((), (0,), (16,))]
    ours = [outcome(Integer, *case) for case in cases]
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        assert ours == [outcome(int, *case) for case in cases]
    finally:
        sys.set_int_max_str_digits(limit)


def test_threads_that_share_an_online_product_take_turns():
    online, results = series.Online(), []
    threads = [
        threading.Thread(target=lambda: results.extend([online.push(1, 1) for _ in range(2000)]))
        for _ in range(4)
    ]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert sorted(results) == list(range(1, 8001))


def test_numpy_may_still_move_the_terms_of_a_poly():
    p = Poly([1, 6], 7)
    assert np.pad(p, (0, 1)).tolist() == [1, 6, 0]
    assert np.concatenate([p, p]).tolist() == [1, 6, 1, 6]
    assert np.stack([p, np.flip(p)]).tolist() == [[1, 6], [6, 1]]
