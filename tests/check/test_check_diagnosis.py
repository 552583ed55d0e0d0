"""Each usual mistake, planted, gets its own diagnosis."""

import re

import numpy as np
import pytest
import scipy.fft
import scipy.signal

from ntt import check

random = np.random.default_rng(5)
X, A, B = (random.normal(size=(n, 2)) @ [1, 1j] for n in (256, 100, 60))
REVERSED = [int(f"{k:08b}"[::-1], 2) for k in range(256)]


def cyclic(a, b, n):
    return np.fft.ifft(np.fft.fft(a, n) * np.fft.fft(b, n))


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda x: np.fft.ifft(x, norm="forward"), r"opposite sign[^:]*$"),
        (np.fft.ifft, "opposite sign.* 1/n times"),
        (lambda x: np.fft.fft(x, norm="ortho"), r"^The normalisation.* 1/sqrt\(n\) times"),
        (lambda x: np.fft.fft(x) * 2, "^The normalisation.* (2|2.0000.*|1.9999.*) times"),
        (lambda x: np.fft.fftshift(np.fft.fft(x)), "shifted, as by fftshift"),
        (lambda x: np.roll(np.fft.fft(x), -3), "shifted by -3"),
        (lambda x: np.fft.fft(x)[REVERSED], "^The order is bit-reversed.$"),
        (lambda x: np.fft.ifft(x)[REVERSED], "opposite sign.*bit-reversed.*1/n"),
        (lambda x: np.fft.fft(x).conj(), "conjugated"),
        (lambda x: np.fft.fft(x).real, "imaginary parts"),
    ],
)
def test_mistakes_in_a_transform(mistake, words, dtype):
    report = check.fft(X, mistake(X).astype(dtype))
    assert not report and re.search(words, report.diagnosis)


def test_mistakes_in_other_transforms():
    x = X.real[:250].reshape(125, 2)
    assert "opposite sign" in check.rfft(x, np.fft.rfft(x, axis=0).conj(), axis=0).diagnosis
    unscaled = np.fft.ifft(x, axis=0, norm="forward")
    assert "are n times" in check.fft(x, unscaled, inverse=True, axis=0).diagnosis
    shifted = np.fft.ifftshift(np.fft.fft(x, axis=0), 0)
    assert "ifftshift" in check.fft(x, shifted, axis=0).diagnosis


def test_single_precision_posing_as_double():
    x, a = X.astype(np.complex64), A.real.astype(np.float32)
    assert "single precision" in check.fft(x, scipy.fft.fft(x).astype(complex)).diagnosis
    result = scipy.signal.fftconvolve(a, a)
    assert check.convolution(a, a, result)
    assert "single precision" in check.convolution(a, a, result.astype(float)).diagnosis


def test_inaccurate_twiddles():
    roots = np.exp(-2j * np.pi * np.arange(256) / 256).round(12)
    result = roots[np.outer(range(256), range(256)) % 256] @ X
    assert "twiddle" in check.fft(X, result).diagnosis


@pytest.mark.parametrize("part", [np.real, np.asarray])
@pytest.mark.parametrize(
    ("mode", "mistake", "words"),
    [
        ("full", lambda a, b: np.correlate(a, b, "full"), "correlation of a with b"),
        ("valid", lambda a, b: np.correlate(a, b), "correlation of a with b"),
        ("full", lambda a, b: np.correlate(b, a, "full"), "correlation of b with a"),
        ("same", lambda a, b: cyclic(a, b, 100), "wrap around.* length 100,.* at least 159"),
        ("same", lambda a, b: np.roll(cyclic(a, b, 100), -29), "wrap around.* length 100,"),
        ("full", lambda a, b: np.pad(cyclic(a, b, 128), (0, 31)), "wrap around.* length 128,"),
        ("full", lambda a, b: np.resize(cyclic(a, b, 158), 159), "wrap around.* length 158,"),
        ("same", lambda a, b: cyclic(a, b, 120)[:100], "wrap around.* length 120,"),
        ("same", lambda a, b: np.convolve(a, b)[30:130], "shifted by -1"),
        ("same", lambda a, b: np.convolve(a, b)[:100], "shifted by 29"),
        ("full", lambda a, b: np.fft.fftshift(np.convolve(a, b)), "shifted by 79"),
        ("full", lambda a, b: np.convolve(a, b) * 256, "normalisation.* 256 times"),
    ],
)
def test_mistakes_in_a_convolution(mode, mistake, words, part):
    a, b = part(A), part(B)
    report = check.convolution(a, b, mistake(a, b), mode=mode)
    assert not report and re.search(words, report.diagnosis)


def test_mistakes_in_two_dimensions():
    a, b = A.real.reshape(10, 10), B.real[:12].reshape(3, 4)
    wrapped = np.fft.ifft2(np.fft.fft2(a) * np.fft.fft2(b, a.shape)).real
    assert "length 10 x 10" in check.convolution(a, b, wrapped, mode="same").diagnosis
    assert "correlation" in check.convolution(a, b, scipy.signal.correlate(a, b)).diagnosis


@pytest.mark.parametrize("dtype", ["int8", "uint8", "int16", "int32", "int64", "uint64"])
def test_integer_overflow(dtype):
    limits = np.iinfo(dtype)
    a = np.array([limits.max // 3, 5, limits.max // 7], dtype)
    diagnosis = check.convolution(a, a, np.convolve(a, a)).diagnosis
    assert f"Integer overflow: the values wrapped around modulo 2^{limits.bits}," in diagnosis


def test_overflow_in_a_cast():
    result = np.array([2**31 - 1, 100000], np.int32)
    assert "int32 cannot hold" in check.convolution([1e5, 1], [1e5], result).diagnosis


@pytest.mark.parametrize(("dtype", "kind", "bits"), [(float, "double", 24), ("f4", "single", 10)])
def test_lost_precision_tells_the_safe_bits(dtype, kind, bits):
    a = np.full(512, 2**bits - 1, dtype)
    diagnosis = check.convolution(a, a, scipy.signal.fftconvolve(a, a).astype(float)).diagnosis
    assert f"{kind} precision. The inputs have {bits} and {bits} bits" in diagnosis
    safe = int(re.search(r"(\d+) bits each would have been safe", diagnosis)[1])
    assert bits - 8 <= safe < bits
    a = np.full(512, 2**safe - 1, dtype)
    assert check.convolution(a, a, scipy.signal.fftconvolve(a, a))


def test_truncation_instead_of_rounding():
    a = np.arange(1, 200)
    result = np.convolve(a, a) + random.normal(size=397) * 1e-9
    assert "cut towards zero" in check.convolution(a, a, result.astype(int)).diagnosis


def test_no_diagnosis_is_made_up():
    assert check.fft(X, np.fft.fft(X)).diagnosis is None
    assert check.fft(X, np.fft.fft(X) + X[::-1] ** 2).diagnosis is None
    assert check.fft(X, X).diagnosis == "The result is x itself, untransformed."
    assert check.fft(X, 0 * X).diagnosis == "Every entry is zero."
    for size in 1e-6, 1, 1e300:
        result = np.convolve(A, B)
        result[7] += size
        report = check.convolution(A, B, result)
        assert report.diagnosis.startswith("Only 1 of the 159 entries is wrong, at index 7")
    diagnosis = check.convolution([1, 2, 3], [4, 5], [4, 13, 23, 15]).diagnosis
    assert diagnosis == "Only 1 of the 4 entries is wrong, at index 2."
