"""The usual fast algorithms as people write them, each with switches that plant a bug.

`BUGS` lists a check, the lengths of its operands, a broken function, and words of its true cause.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
import scipy.fft
import scipy.fftpack

from ntt import check

fft, ifft, rfft, irfft = np.fft.fft, np.fft.ifft, np.fft.rfft, np.fft.irfft


def root(k, n):
    return np.exp(-2j * np.pi * k / n)


def spoilt(length, index, change):
    """Twiddle factors, of which one is changed in the stage of that length."""
    return lambda k, n: np.where((k == index) & (n == length), change(root(k, n)), root(k, n))


def from_table(size, index, change):
    return lambda k, n: spoilt(size, index, change)(k * (size // n), size)


def in_stage(length, twiddle):
    return lambda k, n: twiddle(k, n) if n == length else root(k, n)


def reversal(n, radix=2):
    digits = round(np.log(n) / np.log(radix))
    return np.arange(n).reshape([radix] * digits).T.ravel()


def dit(x, twiddle=root, skip=0, order=reversal, overwrite=False, missed=None):
    """Radix 2 in place, with decimation in time. `missed` is a length, a block and a butterfly."""
    a, length = x[order(len(x))] + 0j, 2
    while length <= len(a):
        low, high = a.reshape(-1, 2, length // 2).swapaxes(0, 1)
        before = a.copy()
        if length != skip:
            turned = high * twiddle(np.arange(length // 2), length)
            high[:] = low + turned - turned if overwrite else low - turned
            low += turned
        if missed and missed[0] == length:
            places = missed[1] * length + missed[2] + np.array([0, length // 2])
            a[places] = before[places]
        length *= 2
    return a


def scalar(x, reset=True, times=np.multiply):
    """The same, one butterfly at a time and with a running twiddle factor."""
    a = x[reversal(len(x))] + 0j
    for half in 2 ** np.arange(len(x).bit_length() - 1):
        w = 1 + 0j
        for start in range(0, len(x), 2 * half):
            w = 1 + 0j if reset else w
            for j in range(start, start + half):
                turned = times(a[j + half], w)
                a[j], a[j + half] = a[j] + turned, a[j] - turned
                w *= root(1, 2 * half)
    return a


def recursive(x):
    n = len(x)
    if n == 1:
        return x
    even, odd, out = recursive(x[::2]), recursive(x[1::2]), np.zeros(n, complex)
    for k in range(n // 2):
        out[k], out[k + n // 2] = even[k] + root(k, n) * odd[k], even[k] - root(k, n) * odd[k]
    return out


def times_in_place(z, w):
    real = z.real * w.real - z.imag * w.imag
    return complex(real, real * w.imag + z.imag * w.real)


def dif(x, twiddle=root, skip=0, order=reversal):
    a, length = x + 0j, len(x)
    while length > 1:
        low, high = a.reshape(-1, 2, length // 2).swapaxes(0, 1)
        if length != skip:
            low[:], high[:] = low + high, (low - high) * twiddle(np.arange(length // 2), length)
        length //= 2
    return a[order(len(a))]


def mixed(x, radices=(4, 2, 3, 5), twiddle=root, backwards=0, skip=0):
    n = len(x)
    if n == 1:
        return x + 0j
    radix = next(r for r in radices if n % r == 0)
    legs = [mixed(x[q::radix], radices, twiddle, backwards, skip) for q in range(radix)]
    if n == skip:
        return np.concatenate(legs)
    legs[1:] = [legs[q] * twiddle(q * np.arange(n // radix), n) for q in range(1, radix)]
    return (ifft(legs, axis=0) * radix if radix == backwards else fft(legs, axis=0)).ravel()


def split_radix(x, third=lambda k, n: root(3 * k, n), turn=-1j):
    n = len(x)
    if n <= 2:
        return fft(x)
    even, k = split_radix(x[::2], third, turn), np.arange(n // 4)
    u = split_radix(x[1::4], third, turn) * root(k, n)
    v = split_radix(x[3::4], third, turn) * third(k, n)
    odd = np.concatenate([u + v, turn * (u - v)])
    return np.concatenate([even + odd, even - odd])


def stockham(x, twiddle=root, stages=99):
    a = x.reshape(1, -1) + 0j
    while a.shape[1] > 1 and len(a) < 2**stages:
        even, odd = np.split(a, 2, axis=1)
        odd = odd * twiddle(np.arange(len(a)), 2 * len(a))[:, None]
        a = np.concatenate([even + odd, even - odd])
    return a.ravel()


def four_step(x, rows=8, twiddle=root, transposed=True):
    table = fft(x.reshape(rows, -1), axis=0)
    table = fft(table * twiddle(np.outer(*map(np.arange, table.shape)), len(x)))
    return (table.T if transposed else table).ravel()


def bluestein(x, square=lambda k, n: k * k % (2 * n), period=None, mirror=True, last=True):
    n = len(x)
    chirp = root(square(np.arange(n), n), 2 * n)
    kernel = np.zeros(period or 1 << (2 * n).bit_length(), complex)
    kernel[:n] = chirp.conj()
    if mirror:
        kernel[-n + 1 :] = chirp[:0:-1].conj()
    return ifft(fft(x * chirp, len(kernel)) * fft(kernel))[:n] * (chirp if last else 1)


def squared_in(kind):
    return lambda k, n: (k.astype(kind) * k.astype(kind)).astype(float)


def packed_rfft(x, inner=fft, twiddle=root, partner=np.conj):
    z = inner(x[::2] + 1j * x[1::2])
    z = np.append(z, z[0])
    mirror = partner(z[::-1])
    return (z + mirror) / 2 + twiddle(np.arange(len(z)), len(x)) * (z - mirror) / 2j


def packed_irfft(x, inner=fft, twiddle=root, cleaned=True):
    x, n = x.copy(), 2 * len(x) - 2
    if cleaned:
        x[[0, -1]] = x[[0, -1]].real
    mirror = x[::-1].conj()
    z = (x + mirror) / 2 + 1j * twiddle(np.arange(len(x)), n).conj() * (x - mirror) / 2
    return (inner(z[:-1].conj()).conj() / (n // 2)).view(float)


def makhoul(x, twiddle=root, step=-1):
    v = np.concatenate([x[::2], x[1::2][::step]])
    return 2 * (fft(v) * twiddle(np.arange(len(x)), 4 * len(x))).real


def overlap_add(a, b, block=32, add=np.add, period=None):
    out = np.zeros(len(a) + len(b) - 1 + 2 * block)
    for start in range(0, len(a), block):
        size = period or block + len(b) - 1
        piece = irfft(rfft(a[start : start + block], size) * rfft(b, size), size)
        out[start : start + size] = add(out[start : start + size], piece)
    return out[: len(a) + len(b) - 1]


def overlap_save(a, b, size=32, short=0):
    overlap = len(b) - 1 - short
    padded = np.pad(a, (overlap, 2 * size))
    starts = range(0, len(a) + len(b) - 1, size - overlap)
    pieces = [irfft(rfft(padded[k : k + size], size) * rfft(b, size))[overlap:] for k in starts]
    return np.concatenate(pieces)[: len(a) + len(b) - 1]


def changed(values, index, change):
    values = values.copy()
    values[index] = change(values[index])
    return values


def zeroed(values, index):
    return changed(values, index, np.zeros_like)


def scaled(values, index, factor):
    return changed(values, index, lambda v: v * factor)


def rows_apart(x, stride):
    flat = np.append(x, np.ones(x.size))
    return np.array([flat[row * stride :][: x.shape[1]] for row in range(len(x))])


def as_ortho(values, end):
    return scaled(values / np.sqrt(2 * len(values)), end, 0.5**0.5)


class Bug(NamedTuple):
    check: object
    shapes: tuple
    real: bool
    function: object
    words: str


def bug(words, function, kind=check.fft, shapes=(256,), real=False):
    return Bug(check=kind, shapes=shapes, real=real, function=function, words=words)


of_60, of_100 = partial(bug, shapes=(60,)), partial(bug, shapes=(100,))
inverse = partial(bug, kind=partial(check.fft, inverse=True))
batch, image = partial(bug, shapes=((5, 16),)), partial(bug, kind=check.fftn, shapes=((16, 32),))
forward_real, inverse_real = (
    partial(bug, kind=check.rfft, real=True),
    partial(bug, kind=check.irfft, shapes=(65,)),
)
cosine = partial(bug, kind=check.dct, shapes=(48,), real=True)
product = partial(bug, kind=check.convolution, shapes=(150, 9), real=True)
complex_product = partial(bug, kind=check.convolution, shapes=(40, 9))
lags = partial(bug, kind=check.correlation, shapes=(40, 9))


def ortho(name, type):
    kind = partial(getattr(check, name), type=type, norm="ortho")
    return partial(bug, kind=kind, shapes=(48,), real=True)


BUGS = [
    # One twiddle factor
    bug(
        r"w\^5 in stage 6 of 8 .* time is conjugated", partial(dit, twiddle=spoilt(64, 5, np.conj))
    ),
    bug(
        r"w\^3 in stage 8 of 8 .* time is negated",
        partial(dit, twiddle=spoilt(256, 3, np.negative)),
    ),
    bug(
        r"w\^1 in stage 2 of 8 .* time is off by 0.001",
        partial(dit, twiddle=spoilt(4, 1, lambda w: w + 1e-3)),
    ),
    bug(r"w\^5 in stage 3 of 8 .* frequency", partial(dif, twiddle=spoilt(64, 5, np.conj))),
    bug(
        r"w\^77 in stage 1 of 8 .* frequency is zero",
        partial(dif, twiddle=spoilt(256, 77, np.zeros_like)),
    ),
    bug(r"w\^24 in the table .* time", partial(dit, twiddle=from_table(256, 24, np.conj))),
    bug(
        r"w\^32 in the table .* time", partial(dit, twiddle=from_table(256, 32, lambda w: w * 1.01))
    ),
    bug(r"w\^6 in the table .* frequency", partial(dif, twiddle=from_table(256, 6, np.negative))),
    bug(r"w\^7 in stage 3 of 4 .* radix-4", partial(mixed, twiddle=spoilt(64, 7, np.conj))),
    bug(r"w\^2 in stage 4 of 8", partial(stockham, twiddle=spoilt(16, 2, np.ones_like))),
    of_60(
        r"w\^3 in the radix-3 stage for length 15", partial(mixed, twiddle=spoilt(15, 3, np.conj))
    ),
    inverse(r"w\^5 in stage 6 of 8", lambda x: dit(x.conj(), spoilt(64, 5, np.conj)).conj() / 256),
    forward_real(
        r"w\^5 in stage 5 of 7 .* half the length",
        partial(packed_rfft, inner=partial(dit, twiddle=spoilt(32, 5, np.conj))),
    ),
    inverse_real(
        r"w\^3 in stage 3 of 6 .* half the length",
        partial(packed_irfft, inner=partial(dif, twiddle=spoilt(16, 3, np.conj))),
    ),
    image(
        r"w\^3 in stage 4 of 5 .* axis 1",
        lambda x: fft([dit(row, spoilt(16, 3, np.conj)) for row in x], axis=0),
    ),
    # One stage
    bug("stage 1 of 8 .* time is skipped", partial(dit, skip=2)),
    bug("tage 4 of 8 .* time is skipped", partial(dit, skip=16)),
    bug("tage 8 of 8 .* time is skipped", partial(dit, skip=256)),
    bug("tage 1 of 8 .* frequency is skipped", partial(dif, skip=256)),
    bug("tage 6 of 8 .* frequency is skipped", partial(dif, skip=8)),
    bug("tage 8 of 8 .* frequency is skipped", partial(dif, skip=2)),
    bug("tage 2 of 4 .* radix-4 .* skipped", partial(mixed, skip=16)),
    of_60("radix-3 stage for length 15 .* skipped", partial(mixed, skip=15)),
    bug("tage 8 of 8 .* Stockham.* skipped", partial(stockham, stages=7)),
    bug("tage 8 of 8 .* skipped.* 1/n times", lambda x: dit(x, skip=256) / 256),
    forward_real("tage 3 of 8 .* skipped", lambda x: dit(x, skip=8)[:129]),
    bug(
        "factors in stage 5 of 8 .* conjugated",
        partial(dit, twiddle=in_stage(32, lambda k, n: root(-k, n))),
    ),
    bug(
        "factors in stage 8 of 8 .* left out",
        partial(dit, twiddle=in_stage(256, lambda k, n: root(0 * k, n))),
    ),
    bug(
        "factors in stage 2 of 8 .* frequency .* twice",
        partial(dif, twiddle=in_stage(128, lambda k, n: root(2 * k, n))),
    ),
    bug("factors .* left out", partial(four_step, twiddle=lambda k, n: 1)),
    of_60("factors .* conjugated", partial(four_step, rows=6, twiddle=lambda k, n: root(-k, n))),
    bug("single butterfly: at length 16", partial(dit, missed=(16, 3, 5))),
    bug("at indices 127 and 255", partial(dit, missed=(256, 0, 127))),
    # Every stage
    bug("factors of a radix-2 .* left out", partial(dit, twiddle=lambda k, n: 1)),
    bug("half the angle", partial(dit, twiddle=lambda k, n: root(k, 2 * n))),
    bug("order is shifted by -1", partial(dit, twiddle=lambda k, n: root(k + 1, n))),
    bug("no stride", partial(dit, twiddle=lambda k, n: root(k, 256))),
    bug("pi were 3.1416", partial(dit, twiddle=lambda k, n: root(k * 3.1416 / np.pi, n))),
    bug("pi were 3.14159", partial(dif, twiddle=lambda k, n: root(k * 3.14159 / np.pi, n))),
    bug("overwrite", partial(dit, overwrite=True)),
    bug("radix-4 butterflies .* wrong way", partial(mixed, backwards=4)),
    of_60("radix-3 butterflies .* wrong way", partial(mixed, radices=(2, 3, 5), backwards=3)),
    bug("radix-4 .* conjugated", partial(mixed, twiddle=lambda k, n: root(-k, n))),
    bug("split-radix", partial(split_radix, turn=1j)),
    bug("split-radix", partial(split_radix, third=lambda k, n: root(2 * k, n))),
    bug(
        r"w\^9 in stage 4 of 4|single butterfly",
        partial(split_radix, third=lambda k, n: spoilt(256, 9, np.conj)(3 * k, n)),
    ),
    of_60("2 pi j k / 59", lambda x: root(np.outer(range(60), range(60)), 59) @ x),
    bug("not reset", partial(scalar, reset=False), shapes=(32,)),
    bug("overwrite the real part", partial(scalar, times=times_in_place), shapes=(32,)),
    bug("rounded to 4 decimals", partial(dit, twiddle=lambda k, n: root(k, n).round(4))),
    bug("multiples of 1/127", partial(dif, twiddle=lambda k, n: (root(k, n) * 127).round() / 127)),
    bug("angles in degrees", partial(dit, twiddle=lambda k, n: root(k * 180 / np.pi, n))),
    # Orders
    bug("x was read in an order that is bit-reversed", partial(dit, order=np.arange)),
    bug("order is digit-reversed in base 4", lambda x: fft(x)[reversal(256, 4)]),
    bug("x was read in another order", partial(dit, order=lambda n: reversal(n, 4))),
    bug(
        "x was read in another order, which moves 2 ",
        partial(dit, order=lambda n: changed(reversal(n), [3, 9], np.flip)),
    ),
    bug("values are right, but in another order", partial(four_step, transposed=False)),
    bug("x was shifted by 1", lambda x: fft(np.roll(x, 1))),
    bug(
        "conjugated, and the order is bit-reversed|bit-reversed, and the values are conj",
        lambda x: dif(x, order=np.arange).conj(),
    ),
    bug(
        "tage 4 of 8 .* skipped, and the order is bit-reversed",
        partial(dif, skip=32, order=np.arange),
    ),
    bug("written as interleaved", lambda x: fft(x.view(float)[:256] + 1j * x.view(float)[256:])),
    # Bluestein's algorithm
    of_100("modulo n, not 2n", partial(bluestein, square=lambda k, n: k * k % n)),
    of_100("length 128, so pad it to 199", partial(bluestein, period=128)),
    of_100("negative indices", partial(bluestein, mirror=False)),
    of_100("last product with the chirp", partial(bluestein, last=False)),
    bug(
        "overflows int16 past k = 181",
        partial(bluestein, square=squared_in(np.int16)),
        shapes=(211,),
    ),
    bug(
        "rounded to float32 past k = 4096",
        partial(bluestein, square=squared_in(np.float32)),
        shapes=(4201,),
    ),
    of_100("padded with zeros to 128", lambda x: fft(x, 128)[:100]),
    # Real transforms
    forward_real(
        "conjugated in the step that unpacks",
        partial(packed_rfft, twiddle=lambda k, n: root(-k, n)),
    ),
    forward_real(
        "twice the angle in the step", partial(packed_rfft, twiddle=lambda k, n: root(2 * k, n))
    ),
    forward_real("not conjugated in the step", partial(packed_rfft, partner=np.asarray)),
    forward_real("at index 64: it is conjugated", lambda x: changed(rfft(x), 64, np.conj)),
    inverse_real(
        "imaginary parts of the DC and Nyquist bins", partial(packed_irfft, cleaned=False)
    ),
    inverse_real("imaginary part of the DC bin", lambda x: irfft(x) + x[0].imag / 128),
    inverse_real(
        "imaginary parts of the DC and Nyq", lambda x: ifft(np.append(x, x[-2:0:-1].conj()))
    ),
    inverse_real(
        "twiddle factors .* conjugated", partial(packed_irfft, twiddle=lambda k, n: root(-k, n))
    ),
    inverse_real("bins are doubled, and .* 1/2 times", lambda x: ifft(x, 128).real),
    bug(
        "upper half.* conjugate mirror images",
        lambda x: np.append(fft(x)[:129], fft(x)[127:0:-1].conj()),
    ),
    bug("upper half.* conjugated", lambda x: np.append(rfft(x), rfft(x)[-2:0:-1]), real=True),
    # Cosines and sines
    ortho("dst", 2)("wrong end is scaled", lambda x: as_ortho(scipy.fft.dst(x), 0)),
    ortho("dct", 2)("wrong end is scaled", lambda x: as_ortho(scipy.fft.dct(x), -1)),
    ortho("dst", 3)(
        "wrong end is scaled", lambda x: scipy.fft.dst(scaled(x, 0, 2**0.5), 3) / 96**0.5
    ),
    ortho("dct", 3)(
        "wrong end is scaled", lambda x: scipy.fft.dct(scaled(x, -1, 2**0.5), 3) / 96**0.5
    ),
    ortho("dct", 4)(
        "first value is sqrt.2. times too small", lambda x: as_ortho(scipy.fft.dct(x, 4), 0)
    ),
    cosine("odd terms were not reversed", partial(makhoul, step=1)),
    cosine("after the FFT are conjugated", partial(makhoul, twiddle=lambda k, n: root(-k, n))),
    cosine("twice the angle", partial(makhoul, twiddle=lambda k, n: root(2 * k, n))),
    cosine(
        r"is pi jk/n, not pi \(j\+0.5\)k/n",
        lambda x: 2 * np.cos(np.pi * np.outer(range(48), range(48)) / 48) @ x,
    ),
    cosine("last term of x is lost", lambda x: scipy.fft.dct(zeroed(x, -1))),
    # Several axes, and other kinds
    bug(
        "wrong end is scaled.* along each axis",
        lambda x: as_ortho(as_ortho(scipy.fft.dstn(x), 0).T, 0).T,
        partial(check.dstn, norm="ortho"),
        [(6, 10)],
        real=True,
    ),
    bug(
        "DCT of type 3, not of type 2",
        partial(scipy.fft.dctn, type=3),
        check.dctn,
        [(6, 10)],
        real=True,
    ),
    bug("missed axis 0", scipy.fft.dct, check.dctn, [(6, 10)], real=True),
    bug("opposite sign along axis 0", lambda x: irfft(fft(x, axis=0)) / 6, check.irfftn, [(6, 5)]),
    bug(
        "imaginary parts of the DC and Nyquist",
        lambda x: [packed_irfft(row, cleaned=False) for row in ifft(x, axis=0)],
        check.irfftn,
        [(6, 5)],
    ),
    bug(
        "read in the fftpack layout, not the halfcomplex",
        scipy.fftpack.irfft,
        partial(check.irfft, layout="halfcomplex"),
        real=True,
    ),
    product(
        "shifted by -4",
        partial(np.convolve, mode="same"),
        kind=partial(check.convolution, mode="causal"),
    ),
    product(
        "blocks of 32 .* dropped",
        lambda a, b: overlap_add(a, b, add=lambda old, new: new)[:150],
        kind=partial(check.convolution, mode="causal"),
    ),
    # Batches
    batch("rows of x were read 15 entries apart, not 16", lambda x: fft(rows_apart(x, 15))),
    batch("rows of x were read 19 entries apart", lambda x: fft(rows_apart(x, 19))),
    batch("read 0 entries apart", lambda x: fft(rows_apart(x, 0))),
    batch("read 9 entries apart", lambda x: rfft(rows_apart(x, 9)), kind=check.rfft, real=True),
    batch("column-major", lambda x: fft(x.T.reshape(5, 16))),
    batch("in row 4: they are as in x", lambda x: np.vstack([fft(x[:4]), x[4]])),
    batch("in row 2: they are 0.3 times", lambda x: scaled(fft(x), 2, 0.3)),
    image("last value is lost along axis 1", lambda x: zeroed(np.fft.fft2(x), np.s_[:, -1])),
    # Convolutions
    product("blocks of 32 .* overwritten", partial(overlap_add, add=lambda old, new: new)),
    product("blocks of 32 .* wraps around", partial(overlap_add, period=32)),
    product("modulo 32", partial(overlap_add, period=38)),
    product("0 modulo 25", partial(overlap_save, short=1)),
    product(
        "another a, .* 128 to 149: they are zero",
        lambda a, b: np.convolve(zeroed(a, np.s_[128:]), b),
    ),
    product("last term of b is lost", lambda a, b: np.convolve(a, zeroed(b, -1))),
    product("150 to 157: they are zero", lambda a, b: zeroed(np.convolve(a, b), np.s_[150:])),
    product("rounded to whole numbers", lambda a, b: np.convolve(a, b).round()),
    product(
        "mode='edge'",
        lambda a, b: np.convolve(np.pad(a, 4, "edge"), b, "valid"),
        kind=partial(check.convolution, mode="same"),
    ),
    complex_product("imaginary parts of b were dropped", lambda a, b: np.convolve(a, b.real)),
    complex_product("^a was conjugated", lambda a, b: np.convolve(a.conj(), b)),
    complex_product(
        "real parts.* apart|part by part",
        lambda a, b: np.convolve(a.real, b.real) + 1j * np.convolve(a.imag, b.imag),
    ),
    lags("b was not conjugated", lambda a, b: np.convolve(a, b[::-1])),
    lags("a was conjugated in place of b", lambda a, b: np.convolve(a.conj(), b[::-1])),
    # The operands, and what lies between two passes
    bug("Hann window", lambda x: fft(x * np.hanning(256))),
    bug("x was rounded to float16", lambda x: fft(x.astype("e").astype(float)), real=True),
    bug("x itself was added", lambda x: fft(x) + x),
    product("^b was cut towards zero", lambda a, b: np.convolve(a, b.astype(int))),
    product("^b was read in another order", lambda a, b: np.convolve(a, np.roll(b, 2))),
    product("shifted by -8", lambda a, b: np.pad(np.convolve(a, b)[8:], (0, 8))),
    image("both passes went along axis 1", lambda x: fft(fft(x))),
    image("dropped after the pass along axis 1", lambda x: fft(fft(x).real, axis=0)),
    inverse_real("upper half .* not reversed", lambda x: ifft(np.append(x, x[1:-1].conj())).real),
    of_60("60 terms, not a power of two", recursive),
    # Places
    bug("x was cut towards zero", lambda x: fft(x.astype(int)), real=True),
    bug("1 of the 256 entries is wrong, at index 37: it is zero", lambda x: zeroed(fft(x), 37)),
    bug("at indices 3, 90 and 201", lambda x: scaled(fft(x), [3, 90, 201], [2, 3, 4])),
    bug("at indices 3 modulo 7: they are negated", lambda x: scaled(fft(x), np.s_[3::7], -1)),
    bug(r"128 to 255 \(the upper half\): they are zero", lambda x: zeroed(fft(x), np.s_[128:])),
    bug("at indices 0 to 9: they are 0.9 times", lambda x: scaled(fft(x), np.s_[:10], 0.9)),
    bug("only in the imaginary part", lambda x: fft(x).real + 1.1j * fft(x).imag),
    bug("another x, .* at index 100: it is negated", lambda x: fft(scaled(x, 100, -1))),
    bug("they are zero", lambda x: zeroed(fft(x), abs(fft(x)) < 5)),
]


def operands_of(shapes, real, seed=0):
    random = np.random.default_rng(seed)
    noise = [random.normal(size=(*np.atleast_1d(shape), 2)) @ [1, 1j] for shape in shapes]
    return [x.real.copy() for x in noise] if real else noise
