"""Checks of long transforms. With --beside, the table has the ratio to another build."""

import math
from functools import partial

import numpy as np
import scipy.fft
from scale import size
from timing import Rival, Row

import ntt


def row(work, check, transform, x):
    rival = Rival("scipy.fft", partial(transform, x), None, lambda _, report: report.ok)
    return Row(f"checking {work}", partial(check, x, transform(x)), [rival])


def checker(_):
    x = np.random.default_rng(0).normal(size=(size(2**20), 2)) @ [1, 1j]
    yield row("an FFT of 2^20 complex doubles", ntt.check.fft, scipy.fft.fft, x)

    wrong = scipy.fft.fft(x)
    wrong[77] = 0
    rival = Rival("scipy.fft", partial(scipy.fft.fft, x), None, lambda _, report: not report.ok)
    yield Row("the same, with one bin lost", partial(ntt.check.fft, x, wrong), [rival])

    yield row("a real FFT of 10^6 doubles", ntt.check.rfft, scipy.fft.rfft, x.real[: 10**6])
    yield row(
        "an FFT of 1024 x 1024", ntt.check.fftn, scipy.fft.fftn, x.reshape(math.isqrt(len(x)), -1)
    )
    yield row("a DCT of 2^18 doubles", ntt.check.dct, scipy.fft.dct, x.real[: 2**18])
