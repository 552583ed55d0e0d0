"""Mistakes in the steps that reduce a transform to an FFT of another length or kind."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ntt._base.math.sizes import power_of_two_at_least
from ntt._base.types import Array
from ntt._check.causes import estimates, stages
from ntt._check.causes.estimates import roots
from ntt._check.causes.evidence import Evidence, Suspect
from ntt._check.causes.stages import WRONG_TWIDDLES
from ntt._check.comparison import l2_norm
from ntt._check.cosines import Mirrored
from ntt._check.transforms import Fourier, RealInverse, Transform


def _bluestein(x: Array, chirp: Array, period: int = 0, is_mirrored: bool = True) -> Array:
    """The transform as a cyclic convolution with a chirp, by default one that is long enough."""
    n = len(chirp)
    kernel = np.zeros(period or power_of_two_at_least(2 * n - 1), complex)
    kernel[:n] = chirp.conj()
    if is_mirrored:
        kernel[:-n:-1] = chirp[1:].conj()
    product = np.fft.fft(x * chirp, len(kernel))
    product *= np.fft.fft(kernel)
    return np.asarray(np.fft.ifft(product)[:, :n] * chirp)


def _chirp(squares: Array) -> Array:
    n = len(squares)
    return roots(squares % (2 * n) / (2 * n))


def overflowed_chirp(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    """Bin 1 is a plain sum, and tells whether the rest is worth computing."""
    for core in stages.cores(problem, evidence):
        squares = np.arange(core.n, dtype=np.int64) ** 2
        kinds: list[type] = [
            np.int32,
            np.uint32,
            np.float32,
            np.int16,
            np.uint16,
            np.int8,
            np.uint8,
        ]
        for kind in kinds:
            held = squares.astype(kind).astype(np.int64)
            if not ((held - squares) % (2 * core.n)).any():
                continue
            chirp = _chirp(held)
            second = core.x @ (chirp * np.append(chirp[1], chirp[:-1]).conj()) * chirp[1]
            gap = abs(np.divide(l2_norm(second), l2_norm(core.seen[:, 1])) - 1)
            if l2_norm(second - core.seen[:, 1]) > l2_norm(core.x) / 100 and gap > 1e-3:
                continue
            fate = "is rounded to" if kind is np.float32 else "overflows"
            clause = (
                f"k * k in the chirp of Bluestein's algorithm {fate} {kind.__name__} past k = "
                f"{(held != squares).argmax() - 1}, so compute it in 64-bit integers, modulo 2n"
            )
            yield [clause], core.onward(_bluestein(core.x, chirp))


def wrong_chirp(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    for core in stages.cores(problem, evidence):
        for clause, spectra in _wrong_chirps(core) if core.n > 2 else ():
            yield [clause], core.onward(spectra)


def _wrong_chirps(core: stages.Core) -> Iterator[tuple[str, Array]]:
    x, n, name = core.x, core.n, "Bluestein's algorithm"
    squares = np.arange(n, dtype=np.int64) ** 2
    chirp, spectra = _chirp(squares), np.fft.fft(x)
    yield (
        f"k * k in the chirp of {name} is reduced modulo n, not 2n",
        _bluestein(x, _chirp(squares % n)),
    )
    yield (
        f"the kernel of {name} lacks its negative indices",
        _bluestein(x, chirp, is_mirrored=False),
    )
    yield f"the last product with the chirp of {name} is left out", spectra / chirp
    yield f"the last chirp of {name} is conjugated", spectra / chirp**2
    yield f"the first product with the chirp of {name} is left out", np.fft.fft(x / chirp)
    for period in sorted({n, power_of_two_at_least(n), 2 * n - 3}):
        clause = f"the convolution in {name} has the length {period}, so pad it to {2 * n - 1}"
        yield clause, _bluestein(x, chirp, period)

    def with_angles(scale: float) -> Array:
        return _bluestein(x, _chirp(squares) * roots((scale - 1) * squares / (2 * n)))

    for length in n - 1, n + 1, 2 * n, n / 2:
        yield f"the angles are 2 pi j k / {length:g}, not 2 pi j k / {n}", with_angles(n / length)
    yield from stages.wrong_pi("the sums", with_angles, core.seen)


def real_packing(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """The FFT of x[0::2] + i x[1::2] holds those of both halves, which a last stage joins."""
    n, axis = problem.periods[0], problem.axes[0]
    if problem.layout is None or len(problem.axes) > 1 or n % 2:
        return
    x, k = np.moveaxis(evidence.operands[0], axis, -1), np.arange(n // 2 + 1)
    packed = np.fft.fft(x[..., 0::2] + 1j * x[..., 1::2]) / n**problem.power
    bins, mirrored = (packed.take(places, -1, mode="wrap") for places in (k, -k))
    right = roots(k / n)
    mistakes = {
        "the mirrored bin is not conjugated": (mirrored, right),
        "the mirrored bin is off by one": (packed.take(-k - 1, -1, mode="wrap").conj(), right),
    }
    for fate, rule in WRONG_TWIDDLES.items():
        mistakes[f"the twiddle factors are {fate}"] = mirrored.conj(), rule(k, n)
    truth = np.moveaxis(estimates.unstored(problem, evidence.truth), axis, -1)
    for mistake, (partners, twiddles) in mistakes.items():
        spectrum = (bins + partners) / 2 + twiddles * (bins - partners) / 2j
        clause = f"{mistake} in the step that unpacks an FFT of half the length"
        yield [clause], estimates.stored(problem, np.moveaxis(spectrum, -1, axis))
        spectrum[..., [0, -1]] = truth[..., [0, -1]]  # most code computes these two apart
        yield [clause], estimates.stored(problem, np.moveaxis(spectrum, -1, axis))


def wrong_mirror(problem: RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """The plainest inverse real transform fills in the upper half, and runs a complex one."""
    n, axis = problem.n, problem.axes[0]
    x, inner = np.moveaxis(evidence.operands[0], axis, -1), np.arange(1, (n + 1) // 2)
    mistakes = {
        "not reversed": inner,
        "one bin too high": inner[::-1] + 1,
        "one bin too low": inner[::-1] - 1,
    }
    for fate, sources in mistakes.items() if len(problem.axes) == 1 else ():
        whole = np.concatenate([x, x.take(sources, -1, mode="clip").conj()], axis=-1)
        values = np.fft.ifft(whole, norm="forward").real / n**problem.power
        clause = f"the mirror image that fills the upper half of the spectrum is {fate}"
        yield [clause], np.moveaxis(values, -1, axis)


def cosines_by_fft(problem: Mirrored, evidence: Evidence) -> Iterator[Suspect]:
    """A DCT of type 2 turns the phases of one FFT: of x reordered (Makhoul), mirrored or padded."""
    if (problem.family, problem.type, problem.inverse, len(problem.axes)) != ("dct", 2, False, 1):
        return
    n, axis = problem.n, problem.axes[0]
    x, k = np.moveaxis(evidence.operands[0], axis, -1), np.arange(n)
    weights = np.full(n, 2 / (2 * n) ** problem.power)
    weights[0] /= math.sqrt(2) if problem.norm == "ortho" else 1

    def finished(terms: Array, twiddles: Array) -> Array:
        values: Array = (np.fft.fft(terms)[..., :n] * twiddles).real * weights
        return np.moveaxis(values, -1, axis)

    def joined(*pieces: Array) -> Array:
        return np.concatenate(pieces, axis=-1)

    even, odd, right = x[..., 0::2], x[..., 1::2], roots(k / (4 * n))
    yield ["x was not reordered before the FFT"], finished(x, right)
    yield ["the odd terms were not reversed before the FFT"], finished(joined(even, odd), right)
    yield ["x was repeated, not mirrored, before the FFT"], finished(joined(x, x) / 2, right)
    for terms in joined(even, odd[..., ::-1]), joined(x, x[..., ::-1]) / 2, joined(x, 0 * x):
        for fate, rule in WRONG_TWIDDLES.items():
            yield [f"the twiddle factors after the FFT are {fate}"], finished(terms, rule(k, 4 * n))
