"""Products modulo transform primes: the choice of primes and of lengths, and stored transforms."""

from __future__ import annotations

import functools
import math
from typing import NamedTuple, Union

import numpy as np

from ntt import _engine
from ntt._base import memory
from ntt._base.cache import Array
from ntt._base.workers import workers
from ntt._engine.interface import WORD, Form, Layout
from ntt._math.moduli import NARROW_PRIME, crt_primes

SHORTEST = 16  # no transform is shorter than the widest vector
_SMALLEST_BLOCK = 256
_LARGEST_BLOCK = 1 << 22  # Ctrl-C waits for one block


def power_of_two_above(count: int) -> int:
    """The least power of two that is at least `count`."""
    return 1 << max(count - 1, 0).bit_length()


@functools.lru_cache(maxsize=256)
def _layout(terms: int, truncates: bool, threads: int) -> Layout:
    length = max(SHORTEST, power_of_two_above(terms))
    # Few blocks mean few streams through memory, but every thread needs several.
    blocks = max(16 if length > 1 << 21 else 8, power_of_two_above(4 * threads))
    block = min(length, _LARGEST_BLOCK, max(_SMALLEST_BLOCK, length // blocks))
    while block > max(_SMALLEST_BLOCK, length // 64) and -terms % block > terms // 25:
        block //= 2  # rounding up to whole blocks would waste more than 4%
    return Layout(length, block, -(-terms // block) * block if truncates else length)


def layout_for(terms: int) -> Layout:
    """The cheapest transform that holds `terms` terms. At a power of two, products wrap around."""
    return _layout(terms, _engine.current().truncates, workers())


def is_own_prime(mod: int | None, terms: int) -> bool:
    """Whether products of that many terms are transformed modulo `mod` itself."""
    return mod is not None and _engine.current().longest_transform(mod) >= max(terms, SHORTEST)


def primes_above(largest: int, terms: int) -> tuple[int, ...]:
    """The fewest primes whose product exceeds `largest`, for products of that many terms."""
    primes = crt_primes(largest)
    narrower = (NARROW_PRIME, *primes[:-1])
    return (
        narrower if math.prod(narrower) > largest and is_own_prime(NARROW_PRIME, terms) else primes
    )


class Spectrum(NamedTuple):
    """The stored transform of some rows: one array for each prime of the plan that made it."""

    parts: tuple[Array, ...]


Operand = Union[Array, Spectrum]


class Plan:
    """Transforms in one layout, modulo each of `primes`.

    Operands are rows of words. If they are unsigned, they are below `limit`.
    """

    def __init__(self, primes: tuple[int, ...], layout: Layout, limit: int = WORD) -> None:
        self.primes, self.layout, self._limit = primes, layout, limit
        self._engine = _engine.current()

    def transform(self, rows: Array) -> Spectrum:
        """Transform rows once, for use in several products."""
        memory.require(8 * len(self.primes) * len(rows) * self.layout.kept, "a transform")
        forward, layout = self._engine.forward, self.layout
        return Spectrum(
            tuple(forward(p, layout, *self._part(rows, i)) for i, p in enumerate(self.primes))
        )

    def residues(self, operands: list[Operand], start: int, stop: int) -> list[Array]:
        """Coefficients start..stop of x0 * x1 or x0 * x1 + x2 * x3, modulo each prime."""
        rows = max(len(x.parts[0] if isinstance(x, Spectrum) else x) for x in operands)
        kept = self.layout.kept
        scratch = kept if self._engine.truncates else 6 * rows * kept
        memory.require(8 * (len(self.primes) * rows * (stop - start) + scratch), "this product")
        # An output as long as the transform doubles as its workspace.
        width = kept if rows == 1 and start == 0 and 8 * stop > 7 * kept else stop - start
        results = []
        for i, prime in enumerate(self.primes):
            out = self._engine.empty(rows, width)
            self._engine.dot(prime, self.layout, [self._part(x, i) for x in operands], start, out)
            results.append(out[:, : stop - start])
        return results

    def _part(self, operand: Operand, index: int) -> tuple[Array, Form]:
        if isinstance(operand, Spectrum):
            return operand.parts[index], Form.SPECTRUM
        if operand.dtype.kind == "i":
            return operand, Form.SIGNED
        return operand, Form.REDUCED if self._limit <= self.primes[index] else Form.UNSIGNED


def product_residues(
    a: Array, b: Array, primes: tuple[int, ...], limit: int, start: int, stop: int
) -> list[Array]:
    """Coefficients start..stop of a * b modulo each prime, where b is not the longer.

    The operands hold no terms that the window does not need.
    """
    total = a.shape[1] + b.shape[1] - 1
    layout = layout_for(max(total, stop))
    # Terms that wrap around do no harm if they land below the window.
    wrapped = layout_for(power_of_two_above(max(stop, total - start)))
    if wrapped.kept < layout.kept:
        layout = wrapped
    if len(a) == len(b) == 1 and stop - start > 3 * b.shape[1]:
        length = _piece_length(stop - start, b.shape[1], layout)
        if length:
            return _in_pieces(a, b, Plan(primes, layout_for(length), limit), start, stop)
    if len(b) == 1 < len(a):
        plan = Plan(primes, layout, limit)
        return plan.residues([a, plan.transform(b)], start, stop)
    return Plan(primes, layout, limit).residues([a, b], start, stop)


def _piece_length(outputs: int, short: int, whole: Layout) -> int:
    """The best transform length for pieces of a lopsided product, or 0 to keep it whole."""
    # A transform costs its levels for each term, plus about four for getting in and out.
    best, least = 0, 3 * whole.kept * (whole.length.bit_length() + 3) - 200_000
    length = max(_SMALLEST_BLOCK, power_of_two_above(2 * short))
    while length < whole.length:
        cost = (2 * -(-outputs // (length - short + 1)) + 1) * length * (length.bit_length() + 5)
        if cost < least:
            best, least = length, cost
        length *= 2
    return best


def _in_pieces(a: Array, b: Array, plan: Plan, start: int, stop: int) -> list[Array]:
    """Overlap-save: overlapping pieces of a, as one batch, against one transform of b."""
    length, overlap = plan.layout.length, b.shape[1] - 1
    step = length - overlap
    pieces = -(-(stop - start) // step)
    padded = _engine.current().empty(pieces * step + overlap).view(a.dtype)
    first = overlap - start  # where a[0] goes
    padded[:first], padded[first + a.shape[1] :] = 0, 0
    padded[first : first + a.shape[1]] = a[0]
    rows: Array = np.ndarray((pieces, length), a.dtype, padded, strides=(8 * step, 8))
    residues = plan.residues([rows, plan.transform(b)], overlap, length)
    return [part.reshape(1, -1)[:, : stop - start] for part in residues]
