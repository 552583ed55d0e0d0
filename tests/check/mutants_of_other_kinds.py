"""As `mutants`, for the kinds that an audit is told: each with the options of its audit."""

from functools import partial

import numpy as np
import scipy.fft
import scipy.fftpack
import scipy.signal
from arithmetics import STORED, fixed_fft, fixed_filter, laid_out, rounded_fft, to_digits, to_grid
from mutants import changed, cyclic, next_power_of_two, padded

BROKEN, RIGHT = {}, {}
Q15 = {"precision": "q15", "norm": "forward"}


def broken(kind, words, max_size=8, **options):
    """`words` are in the summary of its audit."""

    def register(function):
        BROKEN[function.__name__] = function, words, {"kind": kind, "max_size": max_size, **options}
        return function

    return register


def right(name, function, **options):
    """`name` is the kind that the audit finds."""
    RIGHT[f"{name} {options.get('precision', '')}".strip()] = function, name, options


def for_powers_of_two(function):
    def guarded(x):
        assert len(x) & (len(x) - 1) == 0
        return function(x)

    return guarded


def packed_as_complex(x):
    spectrum = scipy.fft.rfft(x)
    return laid_out(spectrum, len(x), "packed").view(spectrum.dtype)


right("fftn of 2 axes", scipy.fft.fft2)
right("inverse fftn of 2 and 3 axes", scipy.fft.ifftn)
right("rfftn of 2 and 3 axes", lambda x: scipy.fft.rfftn(x), kind="rfftn")
right("irfft", scipy.fft.irfft)
right("irfft", lambda x: scipy.fft.irfft(x, norm="forward"), norm="forward", precision="float32")
right("irfftn of 2 and 3 axes", np.fft.irfftn)
right("irfftn of 2 axes", lambda x: scipy.fft.irfft2(x), kind="irfftn")
right("dctn of type 2 of 2 and 3 axes", scipy.fft.dctn)
right("inverse dstn of type 1 of 2 and 3 axes", partial(scipy.fft.idstn, type=1))
right("fftpack irfft", scipy.fftpack.irfft)
right("causal convolution", lambda a, b: np.convolve(a, b)[: len(a)], mode="causal")
right("fft", lambda x: to_digits(np.fft.fft(x), 11), precision="tf32")
right("fftpack rfft", scipy.fftpack.rfft)
right("packed rfft", packed_as_complex)
right("dct of type 1", lambda x: scipy.fft.dct(x, 1))
right("dct of type 4", partial(scipy.fft.dct, type=4), kind="dct")
right("dst of type 3", lambda x: scipy.fft.dst(x, 3), kind="dst", type=3)
right("inverse dst of type 2", partial(scipy.fft.idst, norm="ortho"), norm="ortho")
right("same correlation", partial(np.correlate, mode="same"), kind="correlation")
right("full correlation", scipy.signal.correlate, kind="correlation")
right("cyclic convolution", lambda a, b: cyclic(a, b, len(a)), mode="cyclic")
right("fft", for_powers_of_two(fixed_fft), **Q15)
right("full convolution", fixed_filter, precision="q15")
right("fft", lambda x: STORED[6](np.fft.fft(x.astype(complex))), precision=6)
for name in "float16", "bfloat16":
    right("fft", for_powers_of_two(partial(rounded_fft, stored=STORED[name])), precision=name)


@broken("fftn", "missed axis 0")
def rows_only(x):
    return scipy.fft.fft(x)


@broken("fftn", "swapped")
def not_transposed_back(x):
    return scipy.fft.fft(scipy.fft.fft(x).T)


@broken("fftn", "lengths are swapped")
def column_major_lengths(x):
    return scipy.fft.fft2(x.reshape(x.shape[::-1])).reshape(x.shape)


@broken("fftn", "missed axis 0")
def fftn_of_two_axes(x):
    return scipy.fft.fft2(x)


@broken("fftn", "normalisation", inverse=True)
def divides_by_the_width_twice(x):
    return scipy.fft.ifft2(x, norm="forward") / x.shape[-1] ** 2


@broken("rfftn", "half spectrum is along axis 0")
def halves_the_first_axis(x):
    return scipy.fft.rfft2(x, axes=(1, 0))


@broken("rfftn", "Nyquist bin is lost")
def columns_without_the_last(x):
    return changed(scipy.fft.rfft2(x), (..., -1), 0)


@broken("irfft", "DC and Nyquist bins are doubled")
def doubles_every_bin(x):
    return 2 * scipy.fft.ifft(x, 2 * len(x) - 2).real


@broken("irfft", "opposite sign")
def mirrors_the_wrong_half(x):
    return scipy.fft.irfft(x.conj())


@broken("irfft", "size 7")
def takes_an_odd_length_for_even(x, n=None):
    return scipy.fft.irfft(changed(x, -1, 0.5 if n and n % 2 else 1), n)


@broken("irfftn", "imaginary part of the DC bin")
def adds_the_parts_of_the_mean(x):
    return scipy.fft.irfft2(x) + x[0, 0].imag


@broken("irfftn", "size 3")
def ignores_its_lengths(x, s=None):
    return scipy.fft.irfftn(x)


@broken("irfft", "exceeds the tolerance", layout="halfcomplex")
def reads_another_layout(x):
    return scipy.fftpack.irfft(x)


@broken("dctn", "missed axis 0")
def cosines_of_rows_only(x):
    return scipy.fft.dct(x)


@broken("convolution", "exceeds the tolerance", mode="causal")
def centred_filter(a, b):
    return scipy.signal.convolve(a, b, "same")


@broken("rfft", "layout='fftpack'", layout="packed")
def last_real_at_the_end(x):
    return scipy.fftpack.rfft(x)


@broken("rfft", "opposite sign", layout="halfcomplex")
def sines_without_their_sign(x):
    return laid_out(scipy.fft.rfft(x).conj(), len(x), "halfcomplex")


@broken("dct", "DCT of type 3")
def transposed_cosines(x):
    return scipy.fft.dct(x, 3)


@broken("dct", "power of two")
def cosines_without_their_factor(x):
    return scipy.fft.dct(x) / 2


@broken("dct", "DC bin is sqrt(2) times too large", norm="ortho")
def first_row_not_normalised(x):
    return scipy.fft.dct(x, norm="ortho", orthogonalize=False)


@broken("dct", "first term of x is doubled and the last term of x is doubled", type=1)
def ends_that_count_twice(x):
    return scipy.fft.dct(changed(x, [0, -1], 2), 1)


@broken("dst", "DST of type 1")
def sines_of_the_first_type(x):
    return scipy.fft.dst(x, 1)


@broken("dst", "exceeds the tolerance", type=4)
def sines_with_a_rough_pi(x):
    places = np.arange(len(x)) + 0.5
    return (2 * np.sin(3.1416 * np.outer(places, places) / len(x)) @ x).astype(x.dtype)


@broken("correlation", "convolution of a with b")
def not_reversed(a, b):
    return np.convolve(a, b)


@broken("correlation", "correlation of b with a")
def negative_lags_last(a, b):
    return np.correlate(b, a, "full")


@broken("convolution", "length 8, but the period is 6", mode="cyclic")
def padded_to_a_power_of_two(a, b):
    return cyclic(a, b, next_power_of_two(len(a)))[: len(a)]


@broken("convolution", "negacyclic", mode="cyclic")
def subtracts_the_tail(a, b):
    full = np.convolve(a, b)
    return full[: len(a)] - padded(full[len(a) :], len(a))


@broken("fft", "overflowed and wrapped around", 16, **Q15)
@for_powers_of_two
def never_halves(x):
    return fixed_fft(x, halves=False)


@broken("fft", "power of two, 2^-1", **Q15)
def halves_once_too_often(x):
    return to_grid(scipy.fft.fft(x, norm="forward") / 2)


@broken("fft", "with 11 fractional bits", **Q15)
def twelve_bit_samples(x):
    return to_grid(scipy.fft.fft(x, norm="forward"), 11)


@broken("convolution", "truncated", 64, precision="q15")
def shifts_each_product(a, b):
    return fixed_filter(a, b, np.floor)


@broken("fft", "those of bfloat16", precision="float32")
def brain_floats_inside(x):
    return STORED["bfloat16"](scipy.fft.fft(x))
