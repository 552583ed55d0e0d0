"""The exact answers of ntt.check against fractions, mpmath and Arb, and the verdicts on them."""

import importlib.util
import io
import math
import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import scipy.fft
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st
from oracles import constant_product

import ntt
from ntt import check
from ntt._check import fixed, reference, transforms


def noise(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]


def fractions(values):
    return np.frompyfunc(lambda x: Fraction(*x.as_integer_ratio()), 1, 1)(np.array(values, object))


def by_definition(a, b):
    a, b = fractions(a), fractions(b)
    out = np.zeros(np.add(a.shape, b.shape) - 1, object)
    for index in np.ndindex(a.shape):
        out[tuple(slice(i, i + n) for i, n in zip(index, b.shape))] += a[index] * b
    return out


def floats(width, limit=None):
    each = st.floats(
        -limit if limit else None, limit, allow_nan=False, allow_infinity=False, width=width
    )
    return st.lists(each, min_size=1, max_size=12).map(lambda x: np.array(x, f"float{width}"))


operands = st.one_of(floats(16), floats(32), floats(64, 2.0**500), floats(64, 2.0**-520))


@given(operands, operands)
def test_exact_convolution_agrees_with_fractions(a, b):
    assert check.exact_convolution(a, b).tolist() == list(map(float, by_definition(a, b)))


@given(operands, operands, st.data())
def test_errors_agree_with_fractions(a, b, data):
    truth = by_definition(a, b)
    result = np.convolve(a.astype(float), b.astype(float))
    result[0] += data.draw(st.sampled_from([0, 1e-300, 1.0, 1e300]))
    errors = abs(fractions(result) - truth)
    report = check.convolution(a, b, result)
    assert report.max_error == pytest.approx(float(errors.max()), rel=1e-15, abs=5e-324)
    assert errors[report.worst_index] >= errors.max() * (1 - Fraction(1, 10**15))


@pytest.mark.parametrize(
    "a",
    [
        [1, 2.0**-53],  # a tie, to the even neighbour below
        [1 + 2.0**-52, 2.0**-53],  # and above
        [1, 2.0**-53, 5e-324],  # a bit a thousand places down breaks the tie
        [1 + 2.0**-52, 2.0**-53, -5e-324],
        [1.7e308, 5e-324, -1.7e308],
        [2**64 - 1, -(2**63), 0.5, 10**40],
        [-(2**63), 2**63 - 1],
        np.array([1, 3], np.longdouble) / 7,
    ],
)
@pytest.mark.parametrize("factor", [1.0, -0.5, 5e-324, 3 * 2.0**-1025])
def test_rounds_once(a, factor):
    b = [factor] * len(a)
    assert check.exact_convolution(a, b).tolist() == list(map(float, by_definition(a, b)))


def test_complex_input_in_two_dimensions(engine):
    a, b = noise(4, 5), noise(3, 2) * 1e-9
    real = by_definition(a.real, b.real) - by_definition(a.imag, b.imag)
    imag = by_definition(a.real, b.imag) + by_definition(a.imag, b.real)
    assert np.array_equal(
        check.exact_convolution(a, b), real.astype(float) + 1j * imag.astype(float)
    )
    mixed = check.exact_convolution(a.real, b)
    assert np.array_equal(mixed.imag, by_definition(a.real, b.imag).astype(float))


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("axes", [None, 0, (2, 0)])
def test_modes_and_axes_agree_with_scipy(mode, axes):
    a, b = noise(7, 3, 4), noise(4, 3, 4 if axes == 0 else 2).real
    theirs = scipy.signal.fftconvolve(a, b, mode, axes)
    np.testing.assert_allclose(
        check.exact_convolution(a, b, mode=mode, axes=axes), theirs, atol=1e-13
    )
    check.convolution(a, b, theirs, mode=mode, axes=axes).assert_ok()
    assert not check.convolution(a, b, theirs * (1 + 1e-12), mode=mode, axes=axes)


@pytest.mark.parametrize("n", [1, 2, 128])
def test_maximal_limbs(n, engine):
    for bits in 53, 300:
        v = 2**bits - 1
        a, b = np.full((2, n), v, object), np.array([[v] * n, [-v] * n], object)
        product = fixed.convolve_parts(a, b, (0,), "full")
        assert product.limbs.dtype == np.int64 and abs(product.limbs).max() < 2**fixed.SUM_BITS
        real, imag = exact_parts(product)
        assert real.tolist() == constant_product(n, n, 2 * v * v) and not imag.any()


@pytest.mark.parametrize("n", [1, 3, 1024])
def test_maximal_limbs_of_the_reference(n):
    bits = fixed.limb_bits(2 * n, 120) + 1
    x = fixed.Fixed(np.full((2, 120 // bits + 2, n), -(2 ** (bits - 1))), 0, bits)
    v = exact_parts(x)[0, 0]
    real, imag = exact_parts(fixed.convolve(x, x, (0,), "full"))
    assert imag.tolist() == constant_product(n, n, 2 * v * v) and not real.any()


def exact_parts(x):
    weights = [Fraction(2) ** (x.exponent + k * x.bits) for k in range(x.count)]
    return sum(x.limbs[:, k].astype(object) * weight for k, weight in enumerate(weights))


@pytest.mark.parametrize("n", [1, 2, 3, 16, 97, 360, 1024])
@pytest.mark.parametrize(("inverse", "power"), [(False, 0), (True, 1), (False, 0.5)])
def test_the_unrounded_reference_is_within_its_bound_of_arb(n, inverse, power):
    rows = np.stack([noise(n) * 1e-25, np.full(n, (1 - 2.0**-53) * (1 + 1j))])
    ours = transforms.fft(rows, inverse, "ortho" if power == 0.5 else "backward").reference.values
    with flint.ctx.workprec(250):
        for x, real, imag in zip(rows, *exact_parts(ours)):
            scale = flint.arb(n) ** -power
            truth = flint.acb.dft(x.tolist(), inverse)
            for t, *parts in zip(truth, real, imag):
                value = flint.acb(*(flint.fmpq(p.numerator, p.denominator) for p in parts))
                error = abs(value - t * scale * (n if inverse else 1))
                assert error < 2.0**-reference.BITS * float(abs(x).max()) * scale


@pytest.mark.parametrize("n", [5, 12, 31])
def test_reference_fft_agrees_with_mpmath(n, engine):
    x = noise(n)
    with mpmath.workprec(200):
        roots = [mpmath.expjpi(mpmath.mpf(-2 * k) / n) for k in range(n)]
        truth = [sum(mpmath.mpc(x[j]) * roots[j * k % n] for j in range(n)) for k in range(n)]
        rounded = list(map(complex, truth))
        largest = float(max(abs(t - r) for t, r in zip(truth, rounded)))
    assert check.reference_fft(x).tolist() == rounded
    assert check.fft(x, rounded).max_error == pytest.approx(largest, rel=1e-12, abs=0)


def test_exact_transforms_have_no_error():
    assert check.reference_fft([1e-200] * 6, norm="forward").tolist() == [1e-200, 0, 0, 0, 0, 0]
    assert check.fft([2] * 7, [14] + [0] * 6, tolerance=0)
    assert check.fft([0, 0, 0], [0, 0, 0]).relative_error == 0
    assert not check.fft([0, 0, 0], [0, 1e-300, 0])
    assert check.reference_fft(np.zeros((0, 3))).shape == (0, 3)
    assert check.fft(np.zeros((0, 3)), np.zeros((0, 3)))


@pytest.mark.parametrize("n", [1, 2, 1024, 1000, 1009])
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
@pytest.mark.parametrize("library", [np.fft, scipy.fft])
def test_good_libraries_pass(library, dtype, n):
    for x in noise(n).astype(dtype), np.full(n, 0.7, dtype):
        check.fft(x, library.fft(x)).assert_ok()
        check.fft(x, library.ifft(x), inverse=True).assert_ok()
        check.rfft(x.real, library.rfft(x.real, norm="ortho"), norm="ortho").assert_ok()


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_every_row_must_pass(axis):
    x = noise(6, 5, 4)
    check.rfft(x.real, np.fft.rfft(x.real, axis=axis), axis=axis).assert_ok()
    x = np.moveaxis(noise(2, 3, 8) * [[[1e-200]], [[1]]], -1, axis)
    result = np.fft.fft(x, axis=axis)
    check.fft(x, result, axis=axis).assert_ok()
    assert not check.fft(x, np.where(abs(result) < 1e-100, 0, result), axis=axis)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    "convolve", [scipy.signal.fftconvolve, scipy.signal.oaconvolve, np.convolve]
)
def test_good_convolutions_pass(convolve, dtype):
    smooth, bump = np.full(3000, 0.7), np.exp(-(np.linspace(-3, 9, 3000) ** 2))
    cancelling = np.resize([0.3, -0.3], 200)
    for a, b in (noise(3000).real, noise(200).real), (smooth, cancelling), (bump, bump):
        for mode in "full", "same", "valid":
            a, b = a.astype(dtype), b.astype(dtype)
            check.convolution(a, b, convolve(a, b, mode), mode=mode).assert_ok()


def test_underflow_is_no_failure():
    report = check.convolution([1e-200], [1e-200], [0.0])
    assert report.ok and report.relative_error == 1


def test_scipys_rounded_convolution_is_caught():
    a = np.full(4096, 2**20 - 1)
    truth = np.array(constant_product(4096, 4096, (2**20 - 1) ** 2))
    result = scipy.signal.convolve(a, a, method="fft")
    report = check.convolution(a, a, result)
    assert not report and report.wrong_after_rounding == np.count_nonzero(result != truth) > 0
    assert check.convolution(a, a, truth).max_error == 0
    assert check.exact_convolution(a, a)[0] == 1099509530625


def test_whole_numbers_that_are_all_wrong_are_caught():
    a = [2**30 + 1, 2**30 + 3]
    result = scipy.signal.fftconvolve(a, a)
    assert check.convolution(a, a, result).wrong_after_rounding == 3
    assert not check.convolution(a, a, result)
    assert check.convolution(a, a, result, tolerance=1e-14)


def test_a_split_fft_that_loses_precision_is_caught():
    low = np.full(2**20, 999981055 % 2**15, float)
    result = scipy.signal.fftconvolve(low, low)
    k = np.arange(2**21 - 1)
    truth = (np.minimum(k, k[::-1]) + 1) * (999981055 % 2**15) ** 2
    wrong = np.count_nonzero(np.rint(result) != truth)
    assert check.convolution(low, low, result).wrong_after_rounding == wrong > 0


@pytest.mark.parametrize(
    ("true", "result", "wrong"),
    [
        (2, 2.5, 0),
        (3, 2.5, 1),
        (1, 0.49999999999999994, 1),
        (0, -0.5, 0),
        (2, 2 + 0.6j, 1),
        (2**53 + 1, 2.0**53, 1),
        (2**63 + 1, 2**63 + 1, 0),
        (3**3000, 3**3000 + 1, 1),
        (3**3000, 3**3000, 0),
    ],
    ids=range(9),
)
def test_rounding_to_whole_numbers(true, result, wrong):
    report = check.convolution([true, 0], [1.0], [result, 0])
    assert report.wrong_after_rounding == wrong and report.ok == (result == true)


def test_the_report():
    report = check.convolution([[3.0, 0.5]], [[1], [2]], [[3, 0.5], [6, 1.25]])
    assert (report.ok, bool(report), report.wrong_after_rounding) == (False, False, None)
    assert (report.max_error, report.worst_index) == (0.25, (1, 1))
    assert report.relative_error == pytest.approx(0.25 / math.sqrt(46.25))
    assert pickle.loads(pickle.dumps(report)) == report
    with pytest.raises(AssertionError, match=r"FAILED.*\n.*0.25 at index \(1, 1\)"):
        report.assert_ok()
    empty = check.convolution([], [1.5], [])
    assert (empty.ok, empty.max_error, empty.worst_index) == (True, 0, None)
    assert check.exact_convolution([], [1.5]).shape == (0,)


@pytest.mark.parametrize("bad", [math.nan, math.inf, complex(0, math.nan)])
def test_a_result_that_is_not_finite_fails(bad):
    for report in (
        check.convolution([1, 2], [1], [1, bad], tolerance=1e9),
        check.fft([1, 2], [3, bad]),
    ):
        assert (report.ok, report.max_error, report.worst_index) == (False, math.inf, 1)
        assert "NaN or infinite" in str(report)


def test_plot(monkeypatch):
    from matplotlib.figure import Figure

    report = check.convolution([1, 2, 3], [1], [1.25, 2, math.nan])
    points, lost, _ = report.plot(Figure().subplots()).lines
    assert points.get_xydata().tolist() == [[0, 0.25]] and lost.get_xdata().tolist() == [2]
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="plot extra: pip install matplotlib"):
        report.plot()


def test_the_tolerance_is_drawn_where_errors_would_just_pass():
    from matplotlib.figure import Figure

    x = noise(2, 2, 64) * [[[1]], [[1e-3]]]
    for values, options in (x[0, 0], {}), (x, {}), (x[0, 0], {"tolerance": 1e-9}):
        truth = check.reference_fft(values)
        line = check.fft(values, truth, **options).plot(Figure().subplots()).lines[-1]
        levels = np.resize(line.get_ydata(), truth.shape)
        assert "tolerance" in line.get_label()
        assert check.fft(values, truth + 0.8 * levels, **options)
        assert not check.fft(values, truth + 1.2 * levels, **options)


def test_two_dimensions_get_a_heat_map():
    from matplotlib.figure import Figure

    x = np.zeros((600, 8))
    x[401, 3], x[0, 0] = 0.25, math.nan
    (image,) = check.convolution(np.zeros(x.shape), [[0.5]], x).plot(Figure().subplots()).images
    assert np.argwhere(image.get_array()).tolist() == [[0, 0], [133, 3]]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: check.convolution([1], [1, math.inf], [1, 1]), ValueError, r"b\[1\] is NaN"),
        (lambda: check.reference_fft([[1, 2], [math.nan, 4]]), ValueError, r"x\[1, 0\] is NaN"),
        (lambda: check.convolution([1, 2], [3, 4], [1, 2]), ValueError, r"\(2,\).*\(3,\)"),
        (lambda: check.rfft([1, 2, 3], [1, 2, 3]), ValueError, r"\(3,\).*\(2,\)"),
        (lambda: check.rfft([1j], [1j]), TypeError, "x must be real"),
        (lambda: check.fft([], []), ValueError, "x is empty"),
        (lambda: check.fft(1.0, [1]), TypeError, "x must be a sequence"),
        (lambda: check.fft([[1], [2, 3]], [1]), ValueError, "x is ragged"),
        (lambda: check.fft([Fraction(1, 3)], [1]), TypeError, r"x\[0\] must be an int, float"),
        (lambda: check.fft([1], [1], tolerance=-1), ValueError, "tolerance must be"),
        (lambda: check.fft([1], [1], tolerance="1"), TypeError, "tolerance must be"),
        (lambda: check.fft(np.ma.array([1], mask=True), [1]), ValueError, "masked"),
        (lambda: check.exact_convolution([1], [1], mode="cyclic"), ValueError, "mode must be"),
        (lambda: check.exact_convolution([1, 1e200], [1e200]), OverflowError, r"entry \[1\]"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("shapes", [((1, 9), (4, 5)), ((4, 9), (1, 5))])
def test_scipy_passes_where_a_batch_broadcasts(mode, shapes):
    a, b = (np.random.default_rng(0).normal(size=shape) for shape in shapes)
    result = scipy.signal.fftconvolve(a, b, mode, axes=1)
    assert check.convolution(a, b, result, mode=mode, axes=1)
    assert "normalisation" in check.convolution(a, b, 2 * result, mode=mode, axes=1).diagnosis


@pytest.mark.parametrize("zero", [0.0, 0j, np.float32(0), np.longdouble(0), np.clongdouble(0)])
def test_an_int_keeps_its_bits_beside_any_float(zero):
    assert check.exact_convolution([zero, 2**53 + 1, -(2**53)], [1, 1])[2] == 1


def test_no_hidden_value_is_read():
    masked = np.ma.masked_array([1.0, 2.0], mask=[False, True])
    hidden = [masked, [masked], [1.0, np.ma.masked], [np.ma.masked_array(5.0, mask=True), 1.0]]
    hidden.append(np.array([1.0, np.ma.masked_array(5, mask=True)], object))
    if importlib.util.find_spec("dask"):
        lazy = importlib.import_module("dask.array").from_array(masked)
        hidden += [lazy, [lazy]]
    for values in hidden:
        plain = np.ones(np.shape(values) if isinstance(values, np.ndarray) else 2)
        for operands in (values, plain), (plain, values):
            with pytest.raises((ValueError, TypeError), match=r"(?i)masked"):
                check.fft(*operands)


def test_no_foreign_object_is_read_by_what_it_iterates_over():
    (x,) = flint.fmpz_mpoly_ctx.get(["x"]).gens()
    for values in 5 * x**2 + 7, [5 * x**2 + 7], {1.0: 2.0}, {1.0, 2.0}:
        with pytest.raises(TypeError):
            check.reference_fft(values)
    assert check.convolution(np.poly1d([1, 2]), [1, 3], [1, 5, 6])
    with pytest.raises(TypeError, match="poly1d"):
        check.convolution(np.poly1d([1, 2]), ntt.Poly([2, 1]), [2, 5, 2])


def test_a_plotted_name_is_text():
    from matplotlib.figure import Figure

    def function(x):
        return np.fft.fft(x)

    function.__name__ = function.__qualname__ = "$x_$\x1b"
    axes = check.audit(function, kind="fft", max_size=4).plot(Figure().subplots())
    axes.figure.savefig(io.BytesIO(), format="svg")
    assert "$x_$\\x1b" in axes.get_title()


def test_a_tolerance_of_any_type():
    for tolerance in np.float16(0.5), np.float32(0.5), Fraction(1, 2), 1:
        assert check.fft([1, 2], [3.25, -1], tolerance=tolerance)
    for tolerance in math.nan, math.inf, 1e308, 10**400, Fraction(10**400), Decimal("1e400"):
        with pytest.raises(ValueError, match="tolerance must be"):
            check.fft([1], [1], tolerance=tolerance)


def test_the_truth_never_passes_through_a_floating_point_fft(monkeypatch):
    monkeypatch.delattr("ntt._core.float_fft.transform._FIELD")
    monkeypatch.delattr(np.fft, "fft")
    assert check.reference_fft([1, 2, 3, 4]).tolist() == [10, -2 + 2j, -2, -2 - 2j]
    assert check.exact_convolution([0.5, 1], [3, 4]).tolist() == [1.5, 5, 4]
    with pytest.raises(NameError):
        ntt.fft.fft([1, 2])
