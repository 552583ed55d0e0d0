"""Each mistake is named in every precision, and none is named that does not give the result."""

import itertools
import re
from functools import partial

import numpy as np
import planted
import pytest
import scipy.fft
import scipy.signal
from arithmetics import (
    STORED,
    fixed_fft,
    fixed_filter,
    laid_out,
    on_parts,
    reversed_bits,
    saturate,
    to_decimals,
    to_grid,
    wrap,
)

from ntt import check

random = np.random.default_rng(19)


def noise(*shape):
    return random.uniform(-1, 1, (*shape, 2)) @ [1, 1j]


# Small enough that no result overflows in fixed point, and with clear DC and Nyquist bins.
ENDS = np.resize([1, 0.2], 32)
Z, R = (noise(32) + ENDS) / 64, (noise(32).real + ENDS) / 128
SQUARE, OBLONG, CUBE = (noise(8, 8) + 0.3) / 64, noise(4, 8) / 32, noise(4, 4, 4) / 32
HALF, A, B = scipy.fft.rfft(R) * 2, noise(24) / 4, noise(9) / 4
fft, fft2, rfft, irfft = scipy.fft.fft, scipy.fft.fft2, scipy.fft.rfft, scipy.fft.irfft
dct, dst, correlate = scipy.fft.dct, scipy.fft.dst, scipy.signal.correlate
packed, halfcomplex = (partial(check.rfft, layout=name) for name in ("packed", "halfcomplex"))
cyclic = partial(check.convolution, mode="cyclic")


def changed(values, index, factor):
    values = values.copy()
    values[index] *= factor
    return values


def circular(a, b, n):
    return scipy.fft.ifft(fft(a, n) * fft(b, n))


# A check, its operands, what was computed from them, and the diagnosis.
MISTAKES = [
    (check.fft, [Z], lambda x: fft(x) / 4, r"1/4 times.*power of two, 2\^-2\.$"),
    (check.fft, [Z], lambda x: fft(x) / 32, r"1/n times.*n = 32.*2\^-5\.$"),
    (check.fft, [Z], lambda x: fft(x) * 0.7, "^The normalisation.* 0.7 times"),
    (check.fft, [Z], lambda x: fft(x.conj()).conj(), "^The exponent has the opposite sign[^:]*$"),
    (check.fft, [Z], lambda x: fft(x.conj()), "^x was conjugated.$"),
    (check.fft, [Z], lambda x: fft(x)[reversed_bits(32)] / 32, "bit-reversed, and.* 1/n times"),
    (
        check.fft,
        [Z],
        lambda x: fft(x[reversed_bits(32)]),
        "^x was read in an order that is bit-rev",
    ),
    (check.fft, [Z], lambda x: changed(fft(x), 0, 0), "^The DC bin is lost.$"),
    (check.fft, [Z], lambda x: on_parts(lambda v: v.clip(-0.0625, 0.0625), fft(x)), "at 0.0625,"),
    (partial(check.fft, axis=0), [SQUARE], fft, "went along axis 1, not along axis 0"),
    (
        check.fft,
        [Z.view(float).reshape(-1, 2)],
        lambda x: fft(x @ [1, 1j]).view(float).reshape(-1, 2),
        "x and result hold interleaved real and imaginary parts along the last axis",
    ),
    (check.fftn, [SQUARE], fft, "^The transform missed axis 0"),
    (check.fftn, [CUBE], partial(fft2, axes=(0, 2)), "^The transform missed axis 1"),
    (partial(check.fftn, axes=(0, 1)), [CUBE], fft2, "along axes 1 and 2, not along axes 0 and 1"),
    (check.fftn, [SQUARE], lambda x: fft2(x).T, "^Axes 0 and 1 are swapped"),
    (check.fftn, [CUBE], lambda x: scipy.fft.fftn(x).transpose(1, 2, 0), r"order \(1, 2, 0\)"),
    (check.fftn, [OBLONG], lambda x: fft2(x.reshape(8, 4)).reshape(4, 8), "swapped.* 8 x 4"),
    (check.fftn, [OBLONG], lambda x: fft(x.ravel()).reshape(4, 8), "one flat sequence"),
    (check.fftn, [OBLONG], lambda x: np.fft.fftshift(fft2(x)), "^The order is shifted, as by"),
    (check.fftn, [OBLONG], lambda x: fft2(x)[:, reversed_bits(8)], "axis 1 is bit-reversed"),
    (check.fftn, [OBLONG], lambda x: fft(scipy.fft.ifft(x, axis=0) * 4), "sign along axis 0.$"),
    (check.fftn, [SQUARE], lambda x: changed(fft2(x), (0, 0), 0), r"at \(0, 0\): it is zero"),
    (check.rfftn, [SQUARE.real], rfft, "missed axis 0"),
    (check.rfftn, [SQUARE.real], lambda x: scipy.fft.rfft2(x).conj(), "opposite sign"),
    (check.rfft, [R], lambda x: changed(rfft(x), -1, 2), "^The Nyquist bin is doubled.$"),
    (check.rfft, [R], lambda x: changed(rfft(x), -1, 0), "^The Nyquist bin is lost.$"),
    (check.rfft, [R], lambda x: changed(rfft(x), 0, 2), "^The DC bin is doubled.$"),
    (
        check.rfft,
        [R],
        lambda x: changed(rfft(x), slice(1, -1), 2),
        "bins are halved, and.* 2 times",
    ),
    (packed, [R], lambda x: laid_out(rfft(x), 32, "fftpack"), "layout='fftpack'"),
    (packed, [R], lambda x: changed(laid_out(rfft(x), 32, "packed"), 1, 0), "Nyquist bin is lost"),
    (halfcomplex, [R], lambda x: laid_out(rfft(x), 32, "packed"), "layout='packed'"),
    (halfcomplex, [R], lambda x: laid_out(rfft(x).conj(), 32, "halfcomplex"), "opposite sign"),
    (check.irfft, [HALF], lambda x: irfft(changed(x, -1, 2)), "^The Nyquist bin is doubled.$"),
    (check.irfft, [HALF], lambda x: irfft(changed(x, [0, -1], 2)), "Nyquist bins are doubled.$"),
    (check.irfft, [HALF], lambda x: irfft(changed(x, 0, 0)), "^The DC bin is lost.$"),
    (check.irfft, [HALF], lambda x: irfft(x.conj()), "opposite sign"),
    (check.irfft, [HALF], lambda x: irfft(x, norm="forward"), "are n times"),
    (check.dct, [R], partial(dct, type=1), "^This is a DCT of type 1, not of type 2.$"),
    (check.dct, [R], partial(dct, type=3), "^This is a DCT of type 3, not of type 2.$"),
    (check.dct, [R], partial(dst, type=4), "^This is a DST of type 4, not a DCT.$"),
    (check.dct, [R], partial(dct, type=4, norm="ortho"), "DCT of type 4"),
    (check.dct, [R], partial(dct, norm="ortho"), "^The normalisation is that of norm='ortho'.$"),
    (check.dct, [R], partial(dct, norm="forward"), r"1/\(2n\) times.* n = 32"),
    (check.dct, [R], scipy.fft.idct, "pass inverse=True"),
    (check.dct, [R], lambda x: dct(x) / 2, r"1/2 times.*2\^-1"),
    (
        partial(check.dct, type=3),
        [np.roll(R, 2)],
        lambda x: dct(changed(x, 0, 2), 3),
        "DC bin is doubled",
    ),
    (check.dst, [R], lambda x: changed(dst(x), -1, 0), "Nyquist bin is lost"),
    (partial(check.dst, axis=0), [SQUARE.real / 2], dst, "along axis 1, not along axis 0"),
    (check.correlation, [A, B], np.convolve, "convolution of a with b, so reverse and conjugate"),
    (check.correlation, [A, B], lambda a, b: correlate(b, a), "correlation of b with a"),
    (check.correlation, [A, B], lambda a, b: correlate(a, b.conj()), "b was not conjugated"),
    (check.correlation, [A, B], lambda a, b: np.roll(correlate(a, b), -8), "shifted by -8"),
    (cyclic, [A, B], lambda a, b: np.convolve(a, b)[:24], "start of the linear convolution"),
    (cyclic, [A, B], lambda a, b: circular(a, b, 28)[:24], "length 28, but the period is 24"),
    (cyclic, [A, B], lambda a, b: scipy.signal.convolve(a, b, "same"), "the mode 'same'"),
    (cyclic, [A, B], lambda a, b: 2 * np.convolve(a, b)[:24] - circular(a, b, 24), "negacyclic"),
    (cyclic, [A, B], lambda a, b: np.roll(circular(a, b, 24), 5), "shifted by 5"),
    (cyclic, [A, B], lambda a, b: scipy.fft.ifft(fft(a) * fft(b, 24).conj()), "correlation of a"),
]
every_mistake = pytest.mark.parametrize(
    ("function", "operands", "mistake", "words"), MISTAKES, ids=range(len(MISTAKES))
)


@every_mistake
@pytest.mark.parametrize(
    "precision",
    [x if x in ("q15", 6) else pytest.param(x, marks=pytest.mark.thorough) for x in STORED],
)
def test_a_mistake_is_named(function, operands, mistake, words, precision):
    stored = STORED[precision]
    operands = [stored(x) for x in operands]
    report = function(*operands, stored(mistake(*operands)), precision=precision)
    assert not report and re.search(words, report.diagnosis or ""), report


@every_mistake
def test_but_not_beyond_the_noise_of_the_stated_precision(function, operands, mistake, words):
    result = mistake(*operands)
    disturbed = result + 1e-4 * abs(result).max() * np.random.default_rng(0).normal(
        size=result.shape
    )
    assert re.search(words, function(*operands, result).diagnosis)
    diagnosis = function(*operands, disturbed, precision="float32").diagnosis
    assert diagnosis is None or "only in the real part" in diagnosis  # as the disturbance is


@pytest.mark.parametrize(
    ("stored", "words"),
    [
        (STORED[6], "the result has only 6 decimals"),
        (STORED["float32"], "single precision"),
        (lambda x: on_parts(np.vectorize(lambda v: float(f"{v:g}")), x), "6 significant digits"),
        (to_grid, "fixed point with 15 bits"),
    ],
)
def test_a_precision_that_was_not_stated_is_named_beside_the_mistake(stored, words):
    diagnosis = check.fft(Z, stored(np.fft.fftshift(fft(Z)))).diagnosis
    assert "as by fftshift, and" in diagnosis and words in diagnosis


def test_a_tolerance_is_noise_too():
    result = np.fft.fftshift(fft(Z)) + 1e-5 * noise(32)
    assert check.fft(Z, result).diagnosis is None
    assert "fftshift" in check.fft(Z, result, tolerance=1e-3).diagnosis


@pytest.mark.parametrize("precision", STORED)
@pytest.mark.parametrize("function", [check.fft, check.fftn, check.dct, packed])
def test_nothing_is_named_for_unrelated_values(function, precision):
    generator = np.random.default_rng(1)
    for shape in (16,), (31, 2), (8, 8):
        x, result = STORED[precision](generator.uniform(-1, 1, (2, *shape)) / 64)
        report = function(x, result * 4, precision=precision)
        assert not report and report.diagnosis is None


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: check.fftn(OBLONG, fft2(OBLONG).T), "Axes 0 and 1 are swapped"),
        (
            lambda: check.rfftn(CUBE.real, scipy.fft.rfftn(CUBE.real, axes=(2, 1, 0))),
            "along axis 0",
        ),
        (lambda: check.rfft(R, laid_out(rfft(R), 32, "halfcomplex")), "layout='halfcomplex'"),
        (lambda: check.rfft(R, laid_out(rfft(R), 32, "packed").view(complex)), "layout='packed'"),
        (lambda: packed(R, rfft(R)), "layout='complex'"),
        (lambda: check.irfft(HALF, irfft(HALF, 33)), "pass n=33"),
        (lambda: check.rfft(R, fft(R)), "whole spectrum, so check it with fft"),
        (lambda: check.fftn(CUBE.real, scipy.fft.rfftn(CUBE.real)), "half of the spectrum"),
        (lambda: check.rfft(R, rfft(R)[:-1]), "The Nyquist bin is missing"),
        (lambda: check.rfft(R, R), "check the layout$"),
    ],
)
def test_a_wrong_shape_is_an_error_that_names_its_cause(call, words):
    with pytest.raises(ValueError, match=f"result has the shape.*{words}"):
        call()


@pytest.mark.parametrize("in_time", [True, False])
@pytest.mark.parametrize("rounding", ["down", "ties up"])
@pytest.mark.parametrize(("overflow", "words"), [(wrap, "wrapped around"), (saturate, "saturated")])
@pytest.mark.parametrize(("n", "size"), [(16, 0.7), (256, 0.1), (256, 0.5), (1024, 0.05)])
def test_overflow_in_fixed_point(n, size, overflow, words, rounding, in_time):
    x = to_grid(np.random.default_rng(n).uniform(-size, size, (n, 2)) @ [1, 1j])
    result = fixed_fft(x, 15, False, rounding, overflow, in_time)
    report = check.fft(x, result, precision="q15")
    assert words in report.diagnosis and "true values reach" in str(report)
    assert check.fft(x, np.roll(result, 1), precision="q15").diagnosis is None


@pytest.mark.parametrize(("overflow", "words"), [(wrap, "wrapped around"), (saturate, "saturated")])
def test_overflow_in_a_filter(overflow, words):
    a, b = to_grid(A.real * 3), to_grid(B.real * 3)
    result = overflow(np.rint(np.convolve(a, b) * 2**15).astype(int), 15) / 2**15
    assert words in check.convolution(a, b, result, precision="q15").diagnosis


def test_overflow_of_the_two_real_bins():
    x = to_grid(np.concatenate([[0.75], Z[:7], [0.5]]))
    result = to_grid(irfft(x) - np.resize([2 / 16, 0], 16))
    assert "DC and Nyquist bins overflowed" in check.irfft(x, result, precision="q15").diagnosis


def test_products_that_are_truncated_one_by_one():
    a, b = to_grid(noise(2, 100).real / 8)
    report = check.convolution(a, b, fixed_filter(a, b, np.floor), precision="q15")
    assert "each product was truncated" in report.diagnosis.lower()


def test_too_few_bits():
    result = fixed_fft(Z * 16, 10)
    assert (
        "with 10 fractional" in check.fft(Z * 16, result, norm="forward", precision="q15").diagnosis
    )
    assert "precision='q15'" in check.fft(Z * 16, fixed_fft(Z * 16), norm="forward").diagnosis
    assert "bfloat16" in check.fft(Z, STORED["bfloat16"](fft(Z)), precision="float32").diagnosis
    printed = to_decimals(fft((Z * 1e4).astype("F")), 6)
    assert "precision=('float32', 6)" in check.fft(Z * 1e4, printed, precision=6).diagnosis


def test_a_large_prime_factor():
    n = 521
    roots = np.exp(-2j * np.pi * (np.outer(range(n), range(n)) % n) / n)
    x = np.full(n, 0.7123, "F")
    one_by_one = np.cumsum(roots.astype("F") * x, axis=1)[:, -1]
    assert check.fft(x, one_by_one)
    assert check.fft(0 * x, one_by_one).diagnosis is None
    x = to_grid(noise(n) / 2)
    terms = to_grid(x * (32767 // n / 32768))
    sums = (to_grid(roots.real * terms) + 1j * to_grid(roots.imag * terms)).sum(axis=1)
    assert "summing 521 terms" in check.fft(x, sums, norm="forward", precision="q15").diagnosis


@pytest.mark.parametrize(("rounding", "fate"), [(np.rint, "rounded"), (np.floor, "truncated")])
@pytest.mark.parametrize("n", [256, 1024])
def test_direct_sums_in_fixed_point(n, rounding, fate):
    x = to_grid(noise(n).real * 0.9)
    for function, transform in (check.fft, fft), (check.dct, dct):
        matrix = transform(np.eye(n), norm="forward", axis=0)
        result = to_grid(matrix * x, 15, rounding).sum(axis=1)
        report = function(x, result, norm="forward", precision="q15")
        assert f"summing {n} {fate}" in report.diagnosis


@pytest.mark.parametrize("step", [1, -1])
def test_an_accumulator_that_saturates(step):
    a, b = to_grid(np.random.default_rng(2).uniform(-0.9, 0.9, (2, 40)))
    sums = np.zeros(49)
    for k in range(10)[::step]:
        sums[k : k + 40] = np.clip(sums[k : k + 40] + to_grid(a * b[k]), -1, 1 - 2**-15)
    for operands in (a, b[:10]), (b[:10], a):
        assert "after each product" in check.convolution(*operands, sums, precision="q15").diagnosis


@pytest.mark.parametrize("taps", [2, 3, 6, 20])
@pytest.mark.parametrize("shift", [16, 18])
def test_a_shift_too_far_is_only_a_factor(taps, shift):
    a, b = np.random.default_rng(taps).integers(-8000, 8000, (2, 200))
    report = check.convolution(a, b[:taps], np.convolve(a, b[:taps]) >> shift, precision="q15")
    assert report.diagnosis.startswith("The normalisation") and f"2^{15 - shift}." in str(report)


def test_fixed_point_in_other_guises():
    x = to_grid(Z * 16)
    result, forward = fixed_fft(x), partial(check.fft, norm="forward")
    assert "pass precision='q15'" in forward(x * 2**15, result * 2**15).diagnosis
    assert "precision=('q15', 6)" in forward(x, to_decimals(result, 6)).diagnosis
    assert forward(x, to_decimals(result, 6), precision=("q15", 6))
    assert "32768 times" in forward(x, result * 2**15, precision="q15").diagnosis
    small = to_grid(Z)
    assert "1/32 and multiplied back" in str(
        check.fft(small, fixed_fft(small) * 32, precision="q15")
    )
    a, b = np.random.default_rng(0).integers(-8000, 8000, (2, 20))
    assert "pass precision='q15'" in check.convolution(a, b, np.convolve(a, b) >> 15).diagnosis


def test_a_result_beyond_any_word_is_no_raw_integer():
    assert "q15" not in str(check.fft([2, 3], [10**400, 1]))
    assert "infinite" not in str(check.fft([2, 3], [10**400, 1], precision="q15"))


def test_small_whole_numbers_have_not_lost_significant_digits():
    x = np.rint(Z * 2**11)
    diagnosis = check.fft(x, np.rint(np.fft.fftshift(fft(x)))).diagnosis
    assert "significant" not in (diagnosis or "")


@pytest.mark.parametrize("precision", [None, "q15", "float16", 6])
@pytest.mark.parametrize("function", [check.fft, check.dct, partial(check.irfft, n=4), cyclic])
def test_values_beyond_the_doubles(function, precision):
    sizes = [10**400, 0.5, 5e-324]
    for x, result in itertools.product(sizes, sizes):
        operands = [[x, 0, 0, x]] * (2 if function is cyclic else 1)
        report = function(*operands, [result] * 3 + [0], precision=precision)
        assert not report or max(x, result) < 1e-300


def diagnosis_of(bug, stored=np.asarray):
    operands = [stored(x) for x in planted.operands_of(bug.shapes, bug.real)]
    return bug.check(*operands, stored(bug.function(*operands))).diagnosis or ""


@pytest.mark.parametrize("bug", planted.BUGS, ids=range(len(planted.BUGS)))
def test_a_planted_bug_gets_its_true_cause(bug):
    assert re.search(bug.words, diagnosis_of(bug), re.IGNORECASE)


@pytest.mark.thorough
@pytest.mark.parametrize("bug", planted.BUGS, ids=range(len(planted.BUGS)))
def test_also_with_the_noise_of_single_precision(bug):
    assert re.search(bug.words, diagnosis_of(bug, STORED["float32"]), re.IGNORECASE)


def test_a_scale_and_rounding_to_whole_numbers():
    report = check.fft([9000, -7001, 3003, 502], [1376, 1499 + 1876j, 4626, 1499 - 1876j])
    assert re.search("1/n times.*rounded to whole numbers, as raw Q15 is", report.diagnosis)
    x = to_grid(Z * 16)
    raw = check.fft(x * 2**15, np.fft.fftshift(fixed_fft(x)) * 2**15).diagnosis
    assert re.search("fftshift.*1/n times.*arithmetic in whole numbers", raw)


def test_interleaved_parts():
    both = "x and result hold interleaved real and imaginary parts"
    assert both in check.fft([1, 2, 3, -1], [4, 1, -2, 3]).diagnosis
    for function, operands, result, words in [
        (check.fft, [Z.view(float)], fft(Z), "x holds interleaved"),
        (check.fft, [Z], fft(Z).view(float), "result holds interleaved"),
        (check.rfft, [R], rfft(R).view(float).reshape(-1, 2), r"result\[\.\.\., 0\] \+"),
        (check.irfft, [HALF.view(float)], irfft(HALF), "x holds interleaved"),
        (check.fft, [np.append(Z.real, Z.imag)], fft(Z), "x holds all the real parts and then"),
        (check.convolution, [A.view(float), B.view(float)], np.convolve(A, B), "a and b hold"),
    ]:
        with pytest.raises(ValueError, match=words):
            function(*operands, result)


@pytest.mark.parametrize("reduced", [False, pytest.param(True, marks=pytest.mark.thorough)])
def test_a_chirp_that_overflows_int32(reduced):
    def square(k, n):
        wrapped = planted.squared_in(np.int32)(k, n)
        return np.fmod(wrapped, 2 * n) if reduced else wrapped

    x = noise(46349)
    assert "overflows int32 past k = 46340" in check.fft(x, planted.bluestein(x, square)).diagnosis


def test_a_wrong_entry_is_found_beside_much_larger_ones():
    x = (2048 + noise(4096).real).astype("f")
    assert "at index 77: it is zero" in check.fft(x, changed(fft(x), 77, 0)).diagnosis
    rows = noise(3, 16) * [[1e20], [1], [1]]
    assert "at (2, 5)" in check.fft(rows, changed(fft(rows), (2, 5), 1.001)).diagnosis


@pytest.mark.parametrize("seed", range(8))
def test_the_entries_that_are_called_wrong_are_just_those(seed):
    generator = np.random.default_rng(seed)
    indices = np.sort(generator.choice(np.arange(1, 23, 2), 3, replace=False))
    for function, operands, truth in [
        (check.fft, [Z], fft(Z)),
        (check.dst, [R], dst(R)),
        (check.convolution, [A, B], np.convolve(A, B)),
    ]:
        truth[indices] += 10.0 ** generator.uniform(-11, 1, 3)
        listed = "wrong, at indices {}, {} and {}".format(*indices)
        assert listed in function(*operands, truth).diagnosis


@pytest.mark.parametrize("seed", range(3))
def test_twiddle_factors_by_a_recurrence_are_not_blamed_on_one_stage(seed):
    def fft(x):
        half = len(x) // 2
        if not half:
            return x
        turned = np.cumprod([1] + [np.exp(-1j * np.pi / half)] * (half - 1)) * fft(x[1::2])
        even = fft(x[0::2])
        return np.concatenate([even + turned, even - turned])

    x = np.random.default_rng(seed).normal(size=2 * 4096).view(complex)
    assert "inaccurate twiddle factors" in check.fft(x, fft(x)).diagnosis
