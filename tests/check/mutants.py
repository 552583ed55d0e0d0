"""FFTs and convolutions with one plausible fault each, and some that are right."""

import functools
import sys

import numpy as np
import scipy.fft
import scipy.signal

import ntt

BROKEN, RIGHT = {}, {}


def broken(function):
    BROKEN[function.__name__] = function
    return function


def right(function):
    RIGHT[function.__name__] = function
    return function


def next_power_of_two(n):
    return 1 << (n - 1).bit_length()


def radix_two(x, twiddles=lambda w: w):
    """The textbook recursion, in the precision of x. It leaves odd lengths to SciPy."""
    n = len(x)
    if n % 2:
        return scipy.fft.fft(x)
    even, odd = radix_two(x[::2], twiddles), radix_two(x[1::2], twiddles)
    odd = odd * twiddles(np.exp(-2j * np.pi * np.arange(n // 2) / n)).astype(odd.dtype)
    return np.concatenate([even + odd, even - odd])


def cyclic(a, b, n):
    return scipy.fft.irfft(scipy.fft.rfft(a, n) * scipy.fft.rfft(b, n), n)


def padded(values, n):
    return np.concatenate([values, np.zeros(max(0, n - len(values)), values.dtype)])[:n]


def overlap_add(a, b, add=np.add, block=32):
    out = np.zeros(len(a) + len(b) - 1, np.result_type(a, b, np.float32))
    for start in range(0, len(a), block):
        piece = scipy.signal.fftconvolve(a[start : start + block], b)
        place = slice(start, start + len(piece))
        out[place] = add(out[place], piece)
    return out


def changed(values, index, factor):
    values[index] *= factor
    return values


@right
def textbook(x):
    return radix_two(x)


@right
def powers_of_two_by_assert(x):
    assert len(x) & (len(x) - 1) == 0
    return scipy.fft.fft(x)


@right
def powers_of_two_by_reshape(x):
    return scipy.fft.fft(x.reshape([2] * (len(x) - 1).bit_length()).ravel())


@right
def powers_of_two_in_other_words(x):
    if len(x) & (len(x) - 1):
        raise RuntimeError("no plan")
    return scipy.fft.fft(x)


@right
def even_lengths(x):
    if len(x) % 2:
        raise RuntimeError("the length must be even")
    return scipy.fft.rfft(x)


@broken
def up_to_32_points(x):
    if len(x) > 32:
        raise ValueError("no table for that")
    return scipy.fft.fft(x)


@right
def from_8_points(x):
    if len(x) < 8:
        raise NotImplementedError
    return scipy.fft.fft(x)


@right
def by_overlap_add(a, b):
    return overlap_add(a, b)


@right
def longer_operand_first(a, b):
    if len(a) < len(b):
        raise ValueError("swap them")
    return np.convolve(a, b)


@right
def equal_lengths(a, b):
    assert len(a) == len(b)
    return np.convolve(a, b)


for library in np.fft, scipy.fft, ntt.fft:
    for name in {"fft", "ifft", "rfft"} & set(dir(library)):
        RIGHT[f"{library.__name__}.{name}"] = getattr(library, name)
for function in np.convolve, *(getattr(scipy.signal, f"{x}convolve") for x in ("", "fft", "oa")):
    for mode in "full", "same", "valid":
        name = f"{function.__module__}.{function.__name__} {mode}"
        RIGHT[name] = functools.partial(function, mode=mode)


@broken
def one_wrong_twiddle(x):
    return radix_two(x, lambda w: changed(w, 5, 1 + 1e-3j) if len(w) == 32 else w)


@broken
def twiddles_of_four_digits(x):
    return radix_two(x, lambda w: w.round(4))


@broken
def pi_of_five_digits(x):
    return radix_two(x, lambda w: np.exp(1j * np.angle(w) * 3.1416 / np.pi))


@broken
def opposite_sign(x):
    return scipy.fft.ifft(x, norm="forward")


@broken
def doubled_nyquist_bin(x):
    return changed(scipy.fft.rfft(x), -1, 1 if len(x) % 2 else 2)


@broken
def last_bin_real_at_odd_sizes(x):
    out = scipy.fft.rfft(x)
    out[-1] = out[-1].real
    return out


@broken
def lost_dc_bin(x):
    return changed(scipy.fft.fft(x), 0, 0)


@broken
def ignores_imaginary_parts(x):
    return scipy.fft.fft(x.real)


@broken
def swapped_parts(x):
    return 1j * scipy.fft.fft(x).conj()


@broken
def padded_and_cropped(x):
    return scipy.fft.fft(x, next_power_of_two(len(x)))[: len(x)]


@broken
def drops_the_last_of_an_odd_size(x):
    return scipy.fft.fft(x[: len(x) - len(x) % 2] if len(x) > 1 else x, len(x))


@broken
def zero_for_one_point(x):
    return scipy.fft.fft(x) * (len(x) > 1)


@broken
def no_butterfly_for_two_points(x):
    return x + 0j if len(x) == 2 else scipy.fft.fft(x)


@broken
def wrong_radix_three(x):
    return scipy.fft.fft(x[::-1] if len(x) == 3 else x)


@broken
def wrong_radix_seven(x):
    return changed(scipy.fft.fft(x), -1, 1 if len(x) % 7 else -1)


@broken
def chirp_overflows_a_byte(x):
    n = len(x)
    if n & (n - 1) == 0:
        return scipy.fft.fft(x)
    chirp = np.exp(-1j * np.pi * (np.arange(n) ** 2 % 2**8) / n)
    kernel = np.concatenate([chirp[:0:-1], chirp]).conj()
    return (chirp * np.convolve(x * chirp, kernel, "valid")).astype(np.result_type(x, 1j))


@broken
def chops_small_values(x):
    out = scipy.fft.fft(x)
    return np.where(abs(out) < 1e-14, 0, out)


@broken
def divides_by_the_peak(x):
    with np.errstate(invalid="ignore"):
        return scipy.fft.fft(x / abs(x).max()) * abs(x).max()


@broken
def a_narrower_type(x):
    out = scipy.fft.fft(x)
    if out.dtype == np.complex128:
        return out.astype(np.complex64)
    with np.errstate(all="ignore"):
        return out.real.astype(np.float16) + 1j * out.imag.astype(np.float16)


@broken
def table_of_16_twiddles(x):
    return scipy.fft.fft(x) * np.ones(16, x.real.dtype)[np.arange(len(x))]


@broken
def table_that_does_not_broadcast(x):
    return scipy.fft.fft(x) * np.ones(32, x.real.dtype)[: len(x)]


@broken
def recursion_without_a_base_for_one_point(x):
    return scipy.fft.fft(x) if len(x) > 1 else recursion_without_a_base_for_one_point(x)


@broken
def divides_by_the_levels(x):
    return scipy.fft.fft(x) * (1 + 0 / (len(x).bit_length() - 1))


@broken
def bits_of_a_float(x):
    return scipy.fft.fft(x) if len(x) <= 16 or (len(x) / 2) & 1 else x


@broken
def shortcut_for_real_input(x):
    return scipy.fft.fft(x) if x.imag.any() else scipy.fft.fft(x).conj()


@broken
def exits_quietly(x):
    return scipy.fft.fft(x) if len(x) < 30 else sys.exit(0)


@broken
def refuses_some_values(x):
    if not x.all():
        raise ValueError("a sample is missing")
    return scipy.fft.fft(x)


@broken
def overlap_without_the_add(a, b):
    return overlap_add(a, b, add=lambda old, new: new)


@broken
def drops_a_partial_block(a, b):
    whole = a[: len(a) // 32 * 32] if len(a) > 32 else a
    return padded(overlap_add(whole, b), len(a) + len(b) - 1)


@broken
def pads_one_short(a, b):
    terms = len(a) + len(b) - 1
    return padded(cyclic(a, b, next_power_of_two(max(terms - 1, 2))), terms)


@broken
def pads_for_the_first_operand(a, b):
    return padded(cyclic(a, b, 2 * next_power_of_two(len(a))), len(a) + len(b) - 1)


@broken
def crops_the_longer_operand(a, b):
    n = min(len(a), len(b))
    return padded(np.convolve(a[:n], b[:n]), len(a) + len(b) - 1)


@broken
def length_of_the_first_operand(a, b):
    return cyclic(a, b, 4 * max(len(a), len(b)))[: 2 * len(a) - 1]


@broken
def swaps_and_reverses(a, b):
    return np.convolve(a, b) if len(a) >= len(b) else np.convolve(b, a)[::-1]


@broken
def skips_a_single_tap(a, b):
    return a if len(b) == 1 < len(a) else np.convolve(a, b)


@broken
def short_kernels_are_correlated(a, b):
    return np.convolve(a, b[::-1] if len(b) * 20 < len(a) else b)


@broken
def centre_of_an_even_kernel(a, b):
    return np.convolve(a, b)[len(b) // 2 :][: len(a)]


@broken
def odd_length_of_irfft(a, b):
    terms = len(a) + len(b) - 1
    spectrum = scipy.fft.rfft(a, terms + 1) * scipy.fft.rfft(b, terms + 1)
    return padded(scipy.fft.irfft(spectrum), terms)


@broken
def rounds_to_whole_numbers(a, b):
    return np.rint(scipy.signal.fftconvolve(a, b))


@broken
def a_narrower_product(a, b):
    with np.errstate(over="ignore"):
        return np.convolve(a, b).astype(np.float32 if a.dtype == np.float64 else np.float16)
