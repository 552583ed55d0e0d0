"""The two algorithms behind the reference transform, against each other and closed forms."""

import ctypes
import itertools
import math
import platform
from fractions import Fraction

import numpy as np
import pytest
from test_check import exact_parts, noise

from ntt import check
from ntt._check import bluestein, fixed, inputs, mixed_radix, reference, rounding, transforms

LARGEST = 1 - 2.0**-53


def hard_inputs(n):
    turns = np.exp(2j * np.pi * np.arange(n) / n)
    yield noise(n)
    yield np.full(n, LARGEST * (1 + 1j))
    yield np.full(n, -np.finfo(float).max * (1 + 1j))
    yield LARGEST * (np.sign(turns.real) + 1j * np.sign(turns.imag))  # all line up in one bin
    yield np.resize([5e-324, -1e-323j, 2e-308], n)
    yield noise(n) * np.resize([1e300, 1e-300, 1], n)


def assert_agrees_with_bluestein(x, wanted_bits):
    n, parts = x.shape[-1], inputs.parted(x)
    top, precision = rounding.widen(parts).top(), wanted_bits + 40
    values = fixed.from_parts(parts, min(bluestein.limb_bits(n, precision), 28))
    plan = mixed_radix.plan(n, values, error=top - wanted_bits)
    ours = mixed_radix.transform(values, plan, n)
    theirs = bluestein.transform(values, n, n, precision, top - precision)
    shift = (ours.exponent - theirs.exponent) % ours.bits
    ours = fixed.rounded_to(ours, ours.exponent)
    aligned = fixed.Fixed(ours.limbs << shift, ours.exponent - shift, ours.bits)
    assert rounding.approximate(fixed.subtract(aligned, theirs)).top() <= top - wanted_bits


@pytest.mark.parametrize("n", [1, 2, 16, 61, 360, 1024])
@pytest.mark.parametrize("wanted_bits", [60, 104, 150])
def test_mixed_radix_keeps_its_bound(n, wanted_bits):
    for x in hard_inputs(n):
        assert_agrees_with_bluestein(x, wanted_bits)


@pytest.mark.thorough
@pytest.mark.parametrize("n", [2**16, 3 * 5 * 7 * 11 * 13, 59 * 61 * 4])
def test_mixed_radix_keeps_its_bound_over_many_blocks(n):
    for x in hard_inputs(n):
        assert_agrees_with_bluestein(x, 104)


@pytest.mark.skipif(
    (platform.system(), platform.machine()) != ("Linux", "x86_64"), reason="fesetround's constants"
)
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00])
def test_mixed_radix_keeps_its_bound_under_directed_rounding(mode):
    libm, hard = ctypes.CDLL("libm.so.6"), list(hard_inputs(16 * 16 * 3))[:4]
    assert libm.fesetround(mode) == 0
    try:
        for x in hard:
            assert_agrees_with_bluestein(x, 104)
    finally:
        libm.fesetround(0)


@pytest.mark.parametrize("shape", [(700, 12), (3, 2, 2048)])
def test_mixed_radix_on_batches(shape):
    assert_agrees_with_bluestein(noise(*shape), 104)


@pytest.mark.parametrize("n", [16, 61, 4096])
def test_maximal_limbs(n):
    values = fixed.Fixed(np.full((2, 5, n), 2**28), 0, 28)
    v = exact_parts(values)[0, 0]
    plan = mixed_radix.plan(n, values, error=140 - 104)
    errors = exact_parts(mixed_radix.transform(values, plan, n))
    errors[:, 0] -= n * v
    assert abs(errors).max() < 2 ** (140 - 104)


def test_rows_of_very_different_sizes_each_keep_their_bits():
    for factor in 2.0**-40, 2.0**-900:
        x = noise(96)
        spectra = check.reference_fft([x, x * factor])
        assert np.array_equal(spectra[0] * factor, spectra[1])


@pytest.mark.parametrize("n", [2**14, pytest.param(2**14 + 27, marks=pytest.mark.thorough)])
def test_the_quick_reference_keeps_its_bound(n):
    impulse = 0.7 * (np.arange(n) == 5)
    for x in *itertools.islice(hard_inputs(n), 5), impulse:
        problem = transforms.fft(x)
        norm = rounding.widen(problem.x.parts).log_norms((0,)).item()
        quick, full = problem.quick_reference.values, problem.reference.values
        assert quick.exponent > full.exponent
        errors = exact_parts(quick.holding(quick.limbs[..., ::97]))
        errors -= exact_parts(full.holding(full.limbs[..., ::97]))
        assert abs(errors).max() < Fraction(2) ** (math.floor(norm) - reference.QUICK_BITS)


def test_what_an_inverse_real_transform_ignores_hides_no_error():
    x = noise(2**14 + 1)
    result = np.fft.irfft(x)
    x.imag[[0, -1]] = 1e40
    assert check.irfft(x, result) and not check.irfft(x, result * (1 + 1e-13))


@pytest.mark.slow
def test_a_million_points():
    n = 2**20
    x = np.full(n, LARGEST * (1 + 1j))
    assert check.fft(x, n * x * (np.arange(n) == 0), tolerance=0)
    assert_agrees_with_bluestein(noise(n // 4), 104)
