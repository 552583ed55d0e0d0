"""The rules of acceptance hold for each row and each entry, and right results still pass."""

import numpy as np
import pytest
import scipy.fft
import scipy.signal
from arithmetics import to_decimals, to_digits

from ntt import check


def noise(*shape):
    return np.random.default_rng(shape).normal(size=shape)


def signals(n):
    j = np.arange(n)
    yield noise(n)
    yield np.full(n, 0.7)
    yield 1.0 * j
    yield 2048 + noise(n)
    yield 0.7 * (j == n // 3)
    yield np.cos(2 * np.pi * (n // 3 * j % n) / n + 1)


def causal(a, b):
    return scipy.signal.fftconvolve(a, b)[: len(a)]


TAPS = np.array([0.3, 0.5, -0.1])
# Each check of one operand, and what it should get.
KINDS = {
    "fft": (check.fft, scipy.fft.fft),
    "rfft": (check.rfft, scipy.fft.rfft),
    "irfft": (check.irfft, scipy.fft.irfft),
    "dct": (check.dct, scipy.fft.dct),
    "dst": (check.dst, scipy.fft.dst),
    "convolution": (
        lambda x, y, **options: check.convolution(x, [TAPS], y, axes=1, **options),
        lambda x: scipy.signal.fftconvolve(x, [TAPS], axes=1).astype(x.dtype),
    ),
}
each_kind = pytest.mark.parametrize(("function", "compute"), KINDS.values(), ids=KINDS)


def test_whole_numbers_must_round_right_and_have_the_errors_of_single_precision():
    report = check.convolution([1, 0, 0, 0], [1, 1], [0.6, 0.6, 0, 0, 0])
    assert (report.ok, report.wrong_after_rounding) == (False, 0)
    assert not check.correlation([1, 0], [1, 1], [1, 1, 0.01])
    assert not check.convolution([0, 0], [1, 1], [0, 0.3, 0])
    a, b = np.random.default_rng(1).integers(10, size=(2, 3000))
    result = scipy.signal.fftconvolve(np.float32(a), np.float32(b))
    assert check.convolution(a, b, result) and check.convolution(a, b, result.tolist())
    rows = np.array([[10**6, 10**6], [1, 1]])
    assert not check.convolution(rows, [[1]], np.add(rows, [[0], [0.1]]), axes=1)


@each_kind
@pytest.mark.parametrize("tolerance", [None, 1e-6])
def test_a_large_row_does_not_hide_a_wrong_one(function, compute, tolerance):
    x = noise(2, 16) * [[1e9], [1]]
    function(x, compute(x), tolerance=tolerance).assert_ok()
    report = function(x, compute(x) * [[1], [0]], tolerance=tolerance)
    assert not report and "in result[1, :]" in str(report)


@each_kind
@pytest.mark.parametrize(
    ("options", "error"), [({}, 3e-5), ({"tolerance": 1e-3}, 1.5e-2), ({"precision": "tf32"}, 0.3)]
)
def test_many_right_entries_do_not_hide_a_wrong_one(function, compute, options, error):
    x = np.float32(noise(1, 4096))
    result = compute(x)
    function(x, result, **options).assert_ok()
    result[0, 77] += error * result.std()
    report = function(x, result, **options)
    assert not report and "at index (0, 77) is more than" in str(report)


@pytest.mark.parametrize("tolerance", [None, 2e-6])
@pytest.mark.parametrize("n", [60_000, 65_536, pytest.param(65_537, marks=pytest.mark.thorough)])
def test_a_large_bin_does_not_hide_a_lost_one(n, tolerance):
    x = np.float32(2048 + noise(n))
    result = scipy.fft.fft(x)
    check.fft(x, result, tolerance=tolerance).assert_ok()
    lost = abs(abs(result) - 154).argmin()
    result[lost] = 0
    report = check.fft(x, result, tolerance=tolerance)
    assert (report.ok, report.worst_index) == (False, lost)
    assert f"at index {lost} is more than" in str(report)


def test_a_tolerance_passes_noise_of_exactly_that_size():
    x = noise(4096)
    result = scipy.fft.fft(x) + 1e-3 * noise(4096, 2) @ [1, 1j]
    error = check.fft(x, result).relative_error
    assert check.fft(x, result, tolerance=error)
    assert not check.fft(x, result, tolerance=0.999 * error)


@each_kind
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("n", [127, 360, pytest.param(16_384, marks=pytest.mark.thorough)])
def test_scipy_passes_on_signals_that_line_errors_up(function, compute, dtype, n):
    x = np.array(list(signals(n)), dtype)
    function(x, compute(x)).assert_ok()


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
@pytest.mark.parametrize("n", [256, 521])
def test_a_transform_by_its_definition_passes(dtype, n):
    j = np.arange(n)
    matrix = np.exp(-2j * np.pi * j / n).astype(dtype)[np.outer(j, j) % n]
    for x in signals(n):
        x = x.astype(dtype)
        one_by_one = np.cumsum(matrix * x, axis=1)[:, -1]
        check.fft(x, one_by_one).assert_ok()
        assert not check.fft(x, one_by_one * dtype(1 + 500 * np.finfo(dtype).eps))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_running_sum_of_equal_terms_passes(dtype):
    a = np.full(3000, 0.7123, dtype)
    rising = np.cumsum(a * a)
    result = np.concatenate([rising, rising[-2::-1]])
    check.convolution(a, a, result).assert_ok()
    assert not check.convolution(a, a, result * dtype(1 + 2000 * np.finfo(dtype).eps))


def test_an_operand_with_one_decimal_fewer_counts_as_printed():
    x, result = [0.14, 0.29, 0.57, 0.71], [1.714, -0.429 + 0.429j, -0.286, -0.429 - 0.429j]
    check.fft(x, result, precision=3).assert_ok()
    assert not check.fft(x, np.add(result, [0, 0, 0.05, 0]), precision=3)
    a, b = noise(300), noise(40)
    for x in *signals(360), a:
        check.fft(to_decimals(x / 7, 4), to_decimals(np.fft.fft(x / 7), 5), precision=5).assert_ok()
    product = to_decimals(np.convolve(a, b), 5)
    check.convolution(to_decimals(a, 4), to_decimals(b, 5), product, precision=5).assert_ok()
    assert not check.convolution(to_decimals(a, 3), b, product, precision=5)


def test_tf32_rounds_its_operands_and_has_the_range_of_single_precision():
    a, b = np.float32(1e6 + 1e3 * noise(500)), np.float32([0.3, -0.6, 0.3])
    result = np.float32(np.convolve(to_digits(a, 11), to_digits(b, 11), "valid"))
    check.convolution(a, b, result, mode="valid", precision="tf32").assert_ok()
    assert not check.convolution(a, b, result, mode="valid")
    x = np.float32(noise(64) * 1e-20)
    assert check.fft(x, scipy.fft.fft(to_digits(x, 11)), precision="tf32")
    assert not check.fft(x, 1.03 * scipy.fft.fft(x), precision="tf32")
    assert not check.fft(x, 0 * x, precision="tf32")


def q31_with_guard_bits(x):
    """Radix 2 on integers, with four spare bits until the last levels, and products in Q30."""
    n = len(x)
    values = (x.real // 16 + 1j * (x.imag // 16)).reshape(1, n)
    while (half := values.shape[1] // 2) > 0:
        roots = np.exp(-1j * np.pi * np.arange(len(values)) / len(values))[:, None]
        turned = (roots * values[:, half:]).view(float) // 2 * 2
        even, odd = values[:, :half], turned.view(complex)
        values = np.vstack([even + odd, even - odd])
        if half >= 16:
            values = (values.view(float) // 2).view(complex)
    return values.ravel()


@pytest.mark.parametrize("n", [16, 32, 128])
def test_q31_may_keep_guard_bits(n):
    x = np.rint(noise(n, 2) * 2**28) @ [1, 1j]
    result = q31_with_guard_bits(x)
    check.fft(x, result, norm="forward", precision="q31").assert_ok()
    result[3] += 300
    assert not check.fft(x, result, norm="forward", precision="q31")
