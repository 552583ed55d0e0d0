"""Results are judged in the precision that is stated for them."""

import math
import pickle

import numpy as np
import pytest
import scipy.fft
import scipy.signal
from arithmetics import STORED, fixed_fft, fixed_filter, rounded_fft, to_decimals, to_grid

from ntt import check

fft = scipy.fft.fft


def noise(n, size=0.5):
    return np.random.default_rng(n).uniform(-size, size, (n, 2)) @ [1, 1j]


def signals(n):
    """With the largest magnitude that a scaling FFT is safe for."""
    yield noise(n, 0.7)
    yield np.full(n, 0.7 + 0.7j)
    yield 0.99 * np.exp(2j * np.pi * (n // 3) / n * np.arange(n))
    yield np.where(np.arange(n) == 1, -0.99, 0)


@pytest.mark.parametrize("precision", ["float32", "float16", "bfloat16"])
@pytest.mark.parametrize("n", [2, 256])
def test_an_fft_that_rounds_every_operation(precision, n):
    for x in signals(n):
        report = check.fft(x, rounded_fft(x, STORED[precision]), precision=precision)
        assert report.ok and f"for {precision}" in str(report) and report.predicted_snr is None


COARSER = [("float64", "float32"), ("float32", "float16"), ("q31", "q15"), (6, "q15"), (7, 6)]
X, A, B = noise(64, 0.01), noise(40).real / 8, noise(9).real
GRID = X.reshape(8, 8)
CALLS = [
    (check.fft, [X], fft),
    (check.rfft, [X.real], scipy.fft.rfft),
    (check.irfft, [X * 50], scipy.fft.irfft),
    (check.fftn, [GRID], scipy.fft.fftn),
    (check.rfftn, [GRID.real], scipy.fft.rfftn),
    (check.dct, [X.real], scipy.fft.dct),
    (check.dst, [X.real], scipy.fft.dst),
    (check.convolution, [A, B], np.convolve),
    (check.correlation, [A, B], scipy.signal.correlate),
]


@pytest.mark.parametrize(("function", "operands", "compute"), CALLS)
def test_every_check_passes_its_precision_and_no_coarser_one(function, operands, compute):
    truth = compute(*operands)
    for precision, stored in STORED.items():
        function(*operands, stored(truth), precision=precision).assert_ok()
        assert not function(*operands, stored(truth * 1.2), precision=precision)
    for finer, coarser in COARSER:
        assert not function(*operands, STORED[coarser](truth), precision=finer)
    assert function(*operands, to_decimals(truth, 3), precision=6, tolerance=0.1)


def test_the_stated_precision_goes_before_the_type():
    single = fft(X.astype("F"))
    assert not check.fft(X, single, precision="float64")
    assert check.fft(X, single.tolist(), precision=np.float32)
    assert check.fft(X * 1e4, to_decimals(fft((X * 1e4).astype("F")), 6), precision=("float32", 6))
    large = [2.0**30 + 1, 3]
    assert check.convolution(
        large, large, np.convolve(*np.float32([large] * 2)).tolist(), precision="float32"
    )
    assert not check.convolution([2**30 + 1], [1], [2.0**30], precision="float32")


def test_an_input_that_was_printed_too():
    x = noise(4096)
    assert check.fft(to_decimals(x, 6), to_decimals(fft(x), 6), precision=6)
    assert not check.fft(to_decimals(x, 4), to_decimals(fft(x), 6), precision=6)
    assert not check.fft(x, to_decimals(fft(to_decimals(x, 6)), 6), precision=6)
    a, b = np.full(500, 0.1234565), noise(300).real + 1
    assert check.convolution(*(to_decimals(v, 6) for v in (a, b, np.convolve(a, b))), precision=6)


@pytest.mark.parametrize(("height", "decimals"), [(0.5, 1), (0.25, 2), (0.3, 2), (1, 0)])
def test_an_impulse_excuses_no_large_error(height, decimals):
    x = np.where(np.arange(1024) == 0, height, 0)
    assert check.fft(x, fft(x), precision=decimals)
    assert not check.fft(x, to_decimals(fft(x) * 1.6, decimals), precision=decimals)
    assert not check.fft(x, 0 * x, precision=decimals)


@pytest.mark.parametrize(("precision", "error"), [(6, 2e-6), ("q15", 2**-8), ("q31", 2**-24)])
def test_one_wrong_entry_among_thousands(precision, error):
    x = STORED[precision](noise(4096)) if precision != 6 else noise(4096)
    result = fft(x, norm="forward")
    result[77] += error
    report = check.fft(x, STORED[precision](result), norm="forward", precision=precision)
    assert not report and report.worst_index == 77 and "in one entry" in str(report)


@pytest.mark.parametrize("in_time", [True, False])
@pytest.mark.parametrize("rounding", ["down", "ties up"])
@pytest.mark.parametrize("bits", [15, 31])
@pytest.mark.parametrize("n", [2, 16, 1024])
def test_good_ffts_in_fixed_point_pass(n, bits, rounding, in_time):
    for x in signals(n):
        result = fixed_fft(x, bits, True, rounding, in_time=in_time)
        check.fft(x, result, norm="forward", precision=f"q{bits}").assert_ok()
        if abs(result * n).max() > 1.5:  # and so was multiplied back
            check.fft(x, result * n, precision=f"q{bits}").assert_ok()
        small = x * 0.8 / abs(fft(x)).max()
        result = fixed_fft(small, bits, False, rounding, in_time=in_time)
        check.fft(small, result, precision=f"q{bits}").assert_ok()


@pytest.mark.parametrize("bits", [15, 31])
@pytest.mark.parametrize("n", [256, 4096])
def test_theory_predicts_the_signal_to_noise_ratio(n, bits):
    x = to_grid(noise(n), bits)
    result = fixed_fft(x, bits, rounding="ties to even")
    report = check.fft(x, result, norm="forward", precision=f"q{bits}")
    assert report.snr == pytest.approx(-20 * math.log10(report.relative_error))
    # The textbook's closed form: a value has 1/n of the signal's power, and 4/3 steps^2 of noise.
    textbook = 10 * math.log10(np.mean(abs(x) ** 2) / n / (4 / 3 * 4.0**-bits))
    assert report.predicted_snr == pytest.approx(textbook, abs=0.1)
    assert abs(report.snr - report.predicted_snr) < 1.5
    assert f"{report.snr:.1f} dB, where theory predicts {report.predicted_snr:.1f} dB" in str(
        report
    )
    assert pickle.loads(pickle.dumps(report)) == report
    coarse = fixed_fft(x, bits - 3)
    assert not check.fft(x, coarse, norm="forward", precision=f"q{bits}")


def test_filters_in_fixed_point():
    a, b = to_grid(noise(2000).real), to_grid(noise(64).real / 16)
    assert check.convolution(a, b, fixed_filter(a, b), precision="q15")
    report = check.convolution(a, b, fixed_filter(a, b, np.rint), precision="q15")
    assert report.ok and abs(report.snr - report.predicted_snr) < 0.5


def test_raw_integers_are_steps():
    a, b = np.int16([16384, -32768, 100]), np.int16([16384, 5])
    result = (np.convolve(a.astype(int), b) >> 15).astype(np.int16)
    report = check.convolution(a, b, result, precision="q15")
    assert report.ok and "as steps of 2^-15" in str(report) and report.wrong_after_rounding is None
    assert not check.convolution(a, b, result + 9, precision="q15")
    x = to_grid(noise(64))
    assert check.fft(x * 2**15, fixed_fft(x) * 2**15, norm="forward", precision="q15")
    assert not check.fft([1, 0], [1, 0], precision="q15")  # these are fractions


def test_the_ratio_at_its_ends():
    assert check.fft([1, 2], [3, -1]).snr == math.inf
    assert check.fft([1, 2], [3, math.nan], precision="q15").snr == -math.inf
    assert check.fft([0, 0], [0, 1]).snr == -math.inf
    assert check.fft([0, 0], [0, 2**-15], precision="q15").predicted_snr == -math.inf


@pytest.mark.parametrize(
    ("precision", "error", "words"),
    [
        ("q16", ValueError, "must be one of .*'q15', 'q31', not 'q16'"),
        (1e-6, TypeError, "pass a relative error as tolerance"),
        (True, TypeError, "whole number of decimals"),
        (-1, ValueError, "at least 0"),
        (10**6, ValueError, "at most 300"),
        (np.int16, TypeError, "must be one of"),
        ((), ValueError, "one format"),
        (("q15", "q31"), ValueError, "one format"),
    ],
)
def test_bad_precisions(precision, error, words):
    with pytest.raises(error, match=words):
        check.fft([1], [1], precision=precision)
