"""The stages of a Cooley-Tukey FFT of any radix, as a model in which to make mistakes.

Between two stages, a sequence of n terms is a table of `done` rows. With decimation in time, column
c holds the transform of x[c], x[c + n/done], ... With decimation in frequency, row k holds the
sequence whose transform has the bins k, k + done, ... The two differ only by a root of unity in
each entry, and neither needs a bit reversal. The first axis of each array is that of a batch.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check.causes.estimates import roots


class Stage(NamedTuple):
    n: int
    done: int  # the product of the earlier radices
    radix: int
    in_time: bool

    @property
    def order(self) -> int:
        """That of its twiddle factors, and the length of the transforms that it joins or splits."""
        return self.done * self.radix if self.in_time else self.n // self.done

    @property
    def exponents(self) -> Array:
        """Those of the twiddle factors, to broadcast with `legs`."""
        places = np.arange(self.order // self.radix)
        legs = np.arange(self.radix)[:, None, None]
        return np.asarray(legs * (places[:, None] if self.in_time else places))

    @property
    def matrix(self) -> Array:
        """That of a butterfly."""
        return np.fft.fft(np.eye(self.radix))

    def legs(self, table: Array) -> Array:
        """The table before this stage, with the inputs of each butterfly along axis 1."""
        return table.reshape(len(table), self.done, self.radix, -1).swapaxes(1, 2)

    def run(
        self,
        table: Array,
        twiddles: Array | None = None,
        matrix: Array | None = None,
        times: Callable[[Array, Array], Array] = np.multiply,
        between: Callable[[Array], Array] = np.asarray,
    ) -> Array:
        """The next table. `between` acts after the first of its two steps."""
        twiddles = roots(self.exponents / self.order) if twiddles is None else twiddles
        matrix = self.matrix if matrix is None else matrix
        legs = self.legs(table)
        if self.in_time:
            legs = between(times(legs, twiddles))
        legs = (matrix @ legs.reshape(len(legs), self.radix, -1)).reshape(legs.shape)
        if not self.in_time:
            legs = times(between(legs), twiddles)
        return np.asarray(legs.reshape(len(legs), self.done * self.radix, -1))


def plan(n: int, radices: list[int], in_time: bool) -> list[Stage]:
    """The stages of a recursion that splits by the first of the radices that divides the length.

    There are none if that gets stuck.
    """
    stages, length = [], n
    while length > 1:
        radix = next((radix for radix in radices if length % radix == 0), None)
        if radix is None:
            return []
        done = length // radix if in_time else n // length
        stages.append(Stage(n=n, done=done, radix=radix, in_time=in_time))
        length //= radix
    return sorted(stages)


def split_radix(x: Array, first: int = 1, third: int = 3, turn: complex = -1j) -> Array:
    """The split-radix FFT in time, whose two odd quarters get these powers of w^k."""
    n = x.shape[-1]
    if n <= 2:
        return np.fft.fft(x)
    even = split_radix(x[..., 0::2], first, third, turn)
    u, v = split_radix(np.stack([x[..., 1::4], x[..., 3::4]]), first, third, turn)
    u, v = u * roots(first * np.arange(n // 4) / n), v * roots(third * np.arange(n // 4) / n)
    odd = np.concatenate([u + v, turn * (u - v)], axis=-1)
    return np.concatenate([even + odd, even - odd], axis=-1)


def halving(x: Array) -> Array:
    """The radix-2 recursion on any length. Where that is odd, the last bin is never written."""
    half, spectra = x.shape[-1] // 2, np.zeros(x.shape, complex)
    if not half:
        return x
    even, odd = halving(x[..., 0::2])[..., :half], halving(x[..., 1::2])
    odd = odd * roots(np.arange(half) / x.shape[-1])
    spectra[..., : 2 * half] = np.concatenate([even + odd, even - odd], axis=-1)
    return spectra


def table_of(x: Array, done: int, in_time: bool = True) -> Array:
    """What right stages make of x."""
    table = np.fft.fft(x.reshape(len(x), done, -1), axis=1)
    return table if in_time else table * _between_decimations(table)


def finished(table: Array, in_time: bool = True) -> Array:
    """The spectrum that right stages make of a table."""
    table = table * _between_decimations(table) if in_time else table
    return np.fft.fft(table).swapaxes(1, 2).reshape(len(table), -1)


def _between_decimations(table: Array) -> Array:
    _, rows, columns = table.shape
    return roots(np.outer(np.arange(rows), np.arange(columns)) / (rows * columns))
