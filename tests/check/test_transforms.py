"""The references of every kind of transform against mpmath, and the verdicts on SciPy."""

import itertools
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.fft
import scipy.fftpack
import scipy.signal
from arithmetics import laid_out
from hypothesis import given
from hypothesis import strategies as st
from test_check import by_definition, exact_parts, noise

from ntt import check
from ntt._check import convolutions, cosines, fixed, reference, transforms

LARGEST = 1 - 2.0**-53
NORMS = "backward", "ortho", "forward"
TYPES = list(itertools.product(["dct", "dst"], [1, 2, 3, 4]))


def assert_within_its_bound(problem, truth, largest):
    """The unrounded reference. `largest` is the largest input times the normalising factor."""
    parts = exact_parts(problem.reference.values)
    for index in np.ndindex(problem.shape):
        real, imag, *_ = (
            *(mpmath.mpf(x.numerator) / x.denominator for x in parts[(..., *index)]),
            0,
        )
        assert abs(mpmath.mpc(real, imag) - truth[index]) < mpmath.ldexp(largest, -reference.BITS)


def matrix(family, number, n, ortho):
    """From the formulas in SciPy's manual, and the period that its norms divide by."""
    wave, half = mpmath.cospi if family == "dct" else mpmath.sinpi, mpmath.mpf(1) / 2
    whole = 0 if family == "dct" else 1
    size = n if number > 1 else n - 1 if family == "dct" else n + 1
    j = np.arange(n).astype(object) + (half if number in (2, 4) else whole)
    k = np.arange(n).astype(object) + (half if number in (3, 4) else whole)
    out = 2 * np.vectorize(wave)(np.outer(k, j) / mpmath.mpf(size))
    end = [0] if family == "dct" else [-1]
    columns = {("dct", 1): [0, -1], (family, 3): end}.get((family, number), [])
    rows = {("dct", 1): [0, -1], (family, 2): end}.get((family, number), [])
    out[:, columns] /= mpmath.sqrt(2) if ortho else 2
    out[rows] /= mpmath.sqrt(2) if ortho else 1
    return out, 2 * size


@pytest.mark.parametrize("n", [2, 3, 16])
@pytest.mark.parametrize("norm", NORMS)
@pytest.mark.parametrize(("family", "number"), TYPES)
def test_cosine_and_sine_references_agree_with_mpmath(family, number, norm, n):
    with mpmath.workprec(200):
        rows, period = matrix(family, number, n, norm == "ortho")
        factor = mpmath.mpf(period) ** (-NORMS.index(norm) / 2)
        for x in noise(n).real, np.full(n, LARGEST):
            problem = cosines.mirrored(family, x, number, False, norm)
            assert_within_its_bound(problem, rows @ x * factor, abs(x).max() * factor)


def dft(x, axes, sign=-1):
    x = np.vectorize(mpmath.mpc, [object])(x)
    for axis in axes:
        n = x.shape[axis]
        turns = np.outer(range(n), range(n)).astype(object) * mpmath.mpf(2 * sign) / n
        x = np.moveaxis(np.tensordot(np.vectorize(mpmath.expjpi)(turns), x, (1, axis)), 0, axis)
    return x


@pytest.mark.parametrize("shape", [(1, 1), (5, 8), (3, 4, 7), (2,) * 6])
def test_references_over_several_axes_agree_with_mpmath(shape, engine):
    with mpmath.workprec(200):
        for x in noise(*shape), np.full(shape, LARGEST * (1 + 1j)):
            axes, largest = range(len(shape)), abs(x).max()
            assert_within_its_bound(transforms.fftn(x), dft(x, axes), largest)
            root = mpmath.sqrt(x.size)
            inverse = transforms.fftn(x, True, "ortho")
            assert_within_its_bound(inverse, dft(x, axes, 1) / root, largest / root)
            assert_within_its_bound(transforms.rfftn(x.real), dft(x.real, axes), largest)


@pytest.mark.parametrize("n", [1, 2, 3, 16, 31])
def test_the_inverse_real_reference_agrees_with_mpmath(n):
    with mpmath.workprec(200):
        for half in noise(n // 2 + 1), np.full(n // 2 + 1, LARGEST * (1 + 1j)):
            whole = np.concatenate([half, half[(n - 1) // 2 : 0 : -1].conj()])
            truth = np.array([z.real / n for z in dft(whole, [0], 1)])
            assert_within_its_bound(transforms.irfft(half, n), truth, abs(half).max() / n)


@st.composite
def arrays(draw):
    """Complex values, a norm, a type for them, and some of their axes in any order."""
    shape = draw(st.lists(st.integers(2, 9), min_size=1, max_size=3))
    axes = draw(st.permutations(range(-len(shape), 0)))[: draw(st.integers(1, len(shape)))]
    dtype = draw(st.sampled_from([np.complex64, np.complex128]))
    return noise(*shape).astype(dtype), draw(st.sampled_from(NORMS)), axes


def passes_and_no_more(function, x, result, **options):
    function(x, result, **options).assert_ok()
    result.flat[-1] += 300 * np.finfo(result.dtype).eps * np.linalg.norm(result.ravel())
    assert not function(x, result, **options)


@given(arrays(), st.booleans())
def test_scipy_over_several_axes(case, inverse):
    x, norm, axes = case
    result = (scipy.fft.ifftn if inverse else scipy.fft.fftn)(x, axes=axes, norm=norm)
    passes_and_no_more(check.fftn, x, result, axes=axes, inverse=inverse, norm=norm)
    result = scipy.fft.rfftn(x.real, axes=axes, norm=norm)
    passes_and_no_more(check.rfftn, x.real, result, axes=axes, norm=norm)


@given(arrays(), st.none() | st.integers(1, 20))
def test_scipys_inverse_real_transform(case, n):
    x, norm, (axis, *_) = case
    passes_and_no_more(check.irfft, x, scipy.fft.irfft(x, n, axis, norm), n=n, axis=axis, norm=norm)


@given(arrays(), st.sampled_from(TYPES), st.booleans(), st.sampled_from([np.real, np.asarray]))
def test_scipys_cosine_and_sine_transforms(case, kind, inverse, part):
    (x, norm, (axis, *_)), (family, number) = case, kind
    options = {"type": number, "axis": axis, "norm": norm}
    result = getattr(scipy.fft, "i" * inverse + family)(part(x), **options)
    passes_and_no_more(getattr(check, family), part(x), result, inverse=inverse, **options)


@pytest.mark.parametrize("n", [1, 2, 3, 8, 9])
@pytest.mark.parametrize("layout", ["halfcomplex", "fftpack", "packed"])
def test_layouts(layout, n):
    x = noise(n, 3).real
    result = np.stack([laid_out(np.fft.rfft(column), n, layout) for column in x.T], axis=1)
    if layout == "packed" and n % 2:
        with pytest.raises(ValueError, match="needs an even length"):
            check.rfft(x, result, axis=0, layout=layout)
        return
    if layout == "packed":
        pairs = result[::2] + 1j * result[1::2]
        passes_and_no_more(check.rfft, x, pairs, axis=0, layout=layout)
    passes_and_no_more(check.rfft, x, result, axis=0, layout=layout)
    check.rfft(x, scipy.fftpack.rfft(x), layout="fftpack").assert_ok()


def test_integers_of_any_size_and_small_rows_keep_their_bits():
    x = np.array([-(2**63), 2**63 - 1, 3])
    assert check.dct(x, [2**63 + 1, -(2**63) - 3, 5 - 3 * 2**63], type=1, tolerance=0)
    assert not check.dct(x, [2**63 + 2, -(2**63) - 3, 5 - 3 * 2**63], type=1, tolerance=0)
    v = 10**20
    assert check.irfft([v + 4, 1, v], [2 * v + 6, 4, 2 * v + 2, 4], norm="forward", tolerance=0)
    rows = noise(2, 8).real * [[1], [1e-200]]
    assert check.dst(rows, scipy.fft.dst(rows))
    assert not check.dst(rows, scipy.fft.dst(rows) * [[1], [1.001]])


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
@pytest.mark.parametrize("shapes", [[(9,), (4,)], [(4,), (9,)], [(6, 5), (3, 2)]])
def test_scipys_correlation(shapes, mode):
    a, b = (noise(*shape) for shape in shapes)
    for method in "direct", "fft":
        check.correlation(a, b, scipy.signal.correlate(a, b, mode, method), mode=mode).assert_ok()
    assert not check.correlation(a, b, scipy.signal.correlate(a, b.conj(), mode), mode=mode)
    assert check.correlation([1, 2], [3, 4], [4, 11, 7]).wrong_after_rounding == 1


@pytest.mark.parametrize("shapes", [[(7,), (7,)], [(3,), (8,)], [(4, 2), (3, 5)], [(1,), (1,)]])
def test_a_cyclic_convolution_agrees_with_fractions(shapes):
    a, b = (noise(*shape).real for shape in shapes)
    periods, full = np.maximum(a.shape, b.shape), by_definition(a, b)
    truth = np.zeros(periods, object)
    for index, value in np.ndenumerate(full):
        truth[tuple(index % periods)] += value
    assert (
        exact_parts(convolutions.convolution(a, b, "cyclic").reference.values)[0] == truth
    ).all()
    result = scipy.fft.ifftn(scipy.fft.fftn(a, periods) * scipy.fft.fftn(b, periods)).real
    check.convolution(a, b, result, mode="cyclic").assert_ok()
    assert not check.convolution(a, b, result * (1 + 1e-12), mode="cyclic")


@pytest.mark.parametrize("n", [2, 128])
def test_maximal_limbs_of_a_cyclic_convolution(n):
    v = 2**300 - 1
    values = convolutions.convolution([v] * n, [v] * n, "cyclic").reference.values
    assert abs(values.limbs).max() < 2**fixed.SUM_BITS
    assert exact_parts(values)[0].tolist() == [Fraction(n * v * v)] * n


def test_empty_batches():
    empty = np.zeros((0, 4))
    assert check.dct(empty, empty) and check.fftn(empty, empty, axes=1, precision="q15")
    assert check.irfft(empty, np.zeros((0, 6)), precision=3)
    assert check.convolution([], [1.5], [], mode="cyclic") and check.correlation([], [1.5], [])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: check.dct([1], [1], type=1), ValueError, "needs at least two"),
        (lambda: check.dst([1], [1], type=5), ValueError, "type must be 1, 2, 3 or 4"),
        (lambda: check.dst([1], [1], type="II"), TypeError, "type must be an integer"),
        (lambda: check.fftn([[1]], [[1]], axes=(0, -2)), ValueError, "none twice"),
        (lambda: check.fftn([[1]], [[1]], axes=2), ValueError, "out of range"),
        (lambda: check.fftn([[]], [[]]), ValueError, "x is empty"),
        (lambda: check.rfftn([[1j]], [[1]]), TypeError, "x must be real.* with fftn"),
        (lambda: check.rfftn([[1]], [[1]], axes={0, 1}), TypeError, "axes"),
        (lambda: check.rfft([1], [1], layout="ccs"), ValueError, "layout must be one of"),
        (lambda: check.irfft([1], [1]), ValueError, "pass n=1"),
        (lambda: check.irfft([1], [1], n=0), ValueError, "n must be at least 1"),
        (lambda: check.irfft([1], [1], n=2**70), MemoryError, "this check"),
        (lambda: check.irfft([1, 2], [1, 2], n=3, layout="fftpack"), ValueError, "leave n out"),
        (lambda: check.irfft([1j], [1], layout="halfcomplex"), TypeError, "x must be real"),
        (lambda: check.irfftn([[1]], [[1]]), ValueError, "pass s"),
        (lambda: check.irfftn([[1]], [[1]], s=(1, 1), axes=0), ValueError, "one for each"),
        (lambda: check.irfftn([[1]], [[1]], s=(1, 0)), ValueError, "s entry must be at least 1"),
        (lambda: check.irfftn([[1]], [[1]], s=(2**40, 2**40)), MemoryError, "this check"),
        (lambda: check.dctn([[1, 2]], [[1, 2]], type=1), ValueError, "needs at least two"),
        (lambda: check.correlation([1], [1], [1], mode="cyclic"), ValueError, "mode must be"),
        (lambda: check.correlation([1], [1], [1, 2]), ValueError, "the 'full' correlation"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


@given(arrays(), st.data())
def test_scipys_inverse_real_transform_over_several_axes(case, data):
    x, norm, axes = case
    s = data.draw(st.none() | st.tuples(*[st.integers(1, 11) for _ in axes]))
    result = scipy.fft.irfftn(x, s, axes, norm)
    passes_and_no_more(check.irfftn, x, result, s=s, axes=axes, norm=norm)


def test_lengths_without_axes_are_for_the_last_ones():
    x = noise(3, 4, 5).real
    assert check.irfftn(scipy.fft.rfft2(x), x, s=(4, 5))
    with pytest.raises(ValueError, match="pass s"):
        check.irfftn(scipy.fft.rfftn(x), x)


@given(arrays(), st.sampled_from(TYPES), st.booleans(), st.sampled_from([np.real, np.asarray]))
def test_scipys_cosine_and_sine_transforms_over_several_axes(case, kind, inverse, part):
    (x, norm, axes), (family, number) = case, kind
    options = {"type": number, "axes": axes, "norm": norm}
    result = getattr(scipy.fft, "i" * inverse + family + "n")(part(x), **options)
    passes_and_no_more(getattr(check, family + "n"), part(x), result, inverse=inverse, **options)


@pytest.mark.parametrize("shape", [(3, 4), (2, 67)])
@pytest.mark.parametrize(("family", "number"), [("dct", 1), ("dct", 2), ("dst", 3), ("dst", 4)])
def test_references_of_cosines_over_two_axes_agree_with_mpmath(family, number, shape):
    with mpmath.workprec(200):
        (down, p), (across, q) = (matrix(family, number, n, True) for n in shape)
        for x in noise(*shape).real, np.full(shape, LARGEST):
            problem = cosines.mirrored_n(family, x, number, False, "ortho")
            root = mpmath.sqrt(p * q)
            assert_within_its_bound(problem, down @ x @ across.T / root, abs(x).max() / root)


@pytest.mark.parametrize("n", [1, 2, 3, 8, 9])
@pytest.mark.parametrize("layout", ["halfcomplex", "fftpack", "packed"])
def test_layouts_of_the_inverse(layout, n):
    signal = noise(n, 3).real
    x = np.stack([laid_out(np.fft.rfft(column), n, layout) for column in signal.T], axis=1)
    if layout == "packed" and n % 2:
        with pytest.raises(ValueError, match="needs an even length"):
            check.irfft(x, signal, axis=0, layout=layout)
        return
    if layout == "packed":
        passes_and_no_more(check.irfft, x[::2] + 1j * x[1::2], signal.copy(), axis=0, layout=layout)
    passes_and_no_more(check.irfft, x, signal, n=n, axis=0, layout=layout)
    check.irfft(x, scipy.fftpack.irfft(x), layout="fftpack").assert_ok()


@pytest.mark.parametrize(("m", "n"), [(50, 7), (4, 9), (1, 1)])
def test_a_causal_convolution_is_a_filter(m, n):
    a, b = noise(3, m), noise(n).real
    result = scipy.signal.lfilter(b, 1, a)
    check.convolution(a, [b], result, mode="causal", axes=1).assert_ok()
    assert not check.convolution(a, [b], result * (1 + 1e-12), mode="causal", axes=1)
    assert check.convolution([[1, 2], [3, 4]], [[1, 1], [1, 0]], [[1, 3], [4, 9]], mode="causal")


@pytest.mark.parametrize("precision", [None, "q15", 4])
def test_any_wrong_result_of_these_kinds_gets_a_report(precision):
    x = noise(4, 6) / 20
    for wrong in noise(6, 4).real.T / 20, scipy.fft.dct(x.real), 0 * x.real:
        assert not check.dctn(x.real, wrong, precision=precision)
        assert not check.dstn(x.real, wrong, type=3, precision=precision)
        assert not check.irfftn(x, wrong, s=(4, 6), precision=precision)
        assert not check.convolution(x.real, x.imag, wrong / 2, mode="causal", precision=precision)
