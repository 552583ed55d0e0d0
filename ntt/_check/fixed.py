"""Fixed-point arrays, in which sums and products of floats are exact.

A float is an integer times a power of two. Cut into limbs, it is a polynomial in 2^bits. So a
convolution of floats is one of small integers with one more axis, and the number-theoretic
transform computes it.
"""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._api.boundary.call import Call
from ntt._base import memory
from ntt._base.math.moduli import WORD
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._core.exact import magnitude
from ntt._core.float_fft import limbs
from ntt._core.product.axes import Flattened
from ntt._engines import engines

# Every limb is below 2^SUM_BITS in magnitude, so int64 has room for a carry and one more term.
SUM_BITS = 62
_WIDEST = 30


@dataclasses.dataclass(frozen=True)
class Fixed:
    """The numbers sum(limbs[p, k] * i^p * 2^(exponent + k * bits)), for p < 2.

    They are *carried* if no limb exceeds 2^bits in magnitude. Factors of a product must be.
    """

    limbs: Array
    exponent: int
    bits: int

    @property
    def count(self) -> int:
        return int(self.limbs.shape[1])

    @property
    def shape(self) -> tuple[int, ...]:
        return self.limbs.shape[2:]

    def holding(self, values: Array) -> Fixed:
        """Other limbs on the same grid."""
        return Fixed(values, self.exponent, self.bits)

    def conjugate(self) -> Fixed:
        return self.holding(np.concatenate([self.limbs[:1], -self.limbs[1:]]))


def _empty(*shape: int) -> Array:
    """Room for limbs, in memory that the engine reuses: new pages cost more than filling them."""
    return engines.current().kernels.empty(*shape).view(np.int64)


def _zeros(*shape: int) -> Array:
    return Call(WORD).ring.storage.zeros(*shape).view(np.int64)


def limb_bits(terms: int, span: int) -> int:
    """The widest limbs for sums of `terms` real products, one factor of at most `span` bits."""
    for bits in range(_WIDEST, 0, -1):
        if terms * (span // bits + 2) << 2 * bits < 1 << SUM_BITS:
            return bits
    raise MemoryError("the operands are too long for any machine's memory")


def span(parts: Array) -> int:
    """At least the distance from the lowest set bit of any number to the highest."""
    if parts.dtype.kind != "f":
        return magnitude(_integers(parts)[0]).bit_length()
    powers = np.frexp(parts)[1]
    return int(np.ptp(powers)) + int(np.finfo(parts.dtype).nmant) + 1 if parts.size else 0


def from_parts(parts: Array, bits: int, anchor: int | None = None) -> Fixed:
    """The exact value of `Numbers.parts`, carried.

    With an `anchor`, the exponent is congruent to it modulo `bits`, and limbs may be twice as wide.
    """
    memory.require(24 * (span(parts) // bits + 1) * parts.size, "this check")
    if parts.dtype.kind == "f":
        return _from_floats(parts, bits, anchor)
    values, exponent = _integers(parts)
    count = max(1, ceil_div(magnitude(values).bit_length(), bits))
    shift = 0 if anchor is None else (exponent - anchor) % bits
    pieces = np.moveaxis(limbs.split(values, bits, count), -1, 1)
    return Fixed(pieces << shift, exponent - shift, bits)


def _integers(parts: Array) -> tuple[Array, int]:
    """An exact array and the power of two that scales it to `parts`."""
    if parts.dtype != object:
        return parts, 0
    ratios = [x.as_integer_ratio() for x in parts.flat]
    common = max((denominator for _, denominator in ratios), default=1)
    scaled = np.fromiter((n * (common // d) for n, d in ratios), object, len(ratios))
    return scaled.reshape(parts.shape), 1 - common.bit_length()


def _from_floats(parts: Array, bits: int, anchor: int | None) -> Fixed:
    """Peel limbs off from the top until nothing is left. Every step is exact."""
    exponent = int(np.frexp(abs(parts).max(initial=0))[1])
    if anchor is not None:
        exponent += (anchor - exponent) % bits
    rest, piece, pieces = parts.copy(), np.empty_like(parts), list[Array]()
    with np.errstate(under="ignore"):  # only what is then cut to zero underflows
        while not pieces or rest.any():
            exponent -= bits
            np.trunc(np.ldexp(rest, -exponent, out=piece), out=piece)
            pieces.append(piece.astype(np.int32))
            rest -= np.ldexp(piece, exponent, out=piece)
    return Fixed(np.stack(pieces[::-1], axis=1, dtype=np.int64), exponent, bits)


def convolve_parts(a: Array, b: Array, axes: tuple[int, ...], mode: str) -> Fixed:
    """The exact convolution of two `Numbers.parts`."""
    terms = min(math.prod(x.shape[axis + 1] for axis in axes) for x in (a, b))
    bits = limb_bits(terms * min(len(a), len(b)), min(span(a), span(b)))
    return convolve(from_parts(a, bits), from_parts(b, bits), axes, mode)


def convolve(a: Fixed, b: Fixed, axes: tuple[int, ...], mode: str) -> Fixed:
    """The convolution of carried arrays, whose `bits` came from `limb_bits`."""
    # Each number gets a slot as long as the product of two, so that none spills into the next.
    slot = a.count + b.count - 1

    def spread(rows: Array) -> Array:
        out = _zeros(*rows.shape, slot)
        out[..., : rows["limbs"].shape[-1]] = rows["limbs"]
        return out.reshape(len(rows), -1)

    def real_product(x: Array, y: Array) -> Array:
        flat = Flattened(_as_records(x), _as_records(y), axes, mode)
        x, y = np.atleast_2d(flat.a, flat.b)
        outputs = max(len(x), len(y)) * (x.shape[1] + y.shape[1])
        memory.require(8 * slot * (x.size + y.size + 3 * outputs), "this check")
        sums = Call(None).ring.product(spread(x), spread(y), flat.start * slot, flat.stop * slot)
        records = np.ascontiguousarray(sums, np.int64).view(_record(slot))
        return np.moveaxis(flat.restored(records)["limbs"], -1, 0)

    return _product(a, b, real_product)


def _record(count: int) -> np.dtype[Any]:
    """A type whose one entry holds all the limbs of a number, for code that only moves entries."""
    return np.dtype([("limbs", np.int64, (count,))])


def _as_records(values: Array) -> Array:
    records = np.empty(values.shape[1:], _record(len(values)))
    records["limbs"] = np.moveaxis(values, 0, -1)
    return records


def times(a: Fixed, b: Fixed) -> Fixed:
    """The product, entry by entry, of carried arrays with equally many axes."""

    def real_product(x: Array, y: Array) -> Array:
        sums = np.zeros((len(x) + len(y) - 1, *np.broadcast_shapes(a.shape, b.shape)), np.int64)
        for j, k in np.ndindex(len(x), len(y)):
            sums[j + k] += x[j] * y[k]
        return sums

    return _product(a, b, real_product)


def _product(a: Fixed, b: Fixed, real_product: Callable[[Array, Array], Array]) -> Fixed:
    """A complex product from at most three real ones.

    The product of the sums is at most twice the bound on the result's limbs, so it fits int64.
    """
    if len(a.limbs) == len(b.limbs) == 2:
        (p, q), (r, s) = a.limbs, b.limbs
        first, second = real_product(p, r), real_product(q, s)
        crossed = real_product(p + q, r + s)
        crossed -= first
        sums = _empty(2, *first.shape)
        np.subtract(first, second, out=sums[0])
        np.subtract(crossed, second, out=sums[1])
    else:
        parts = [real_product(x, y) for x in a.limbs for y in b.limbs]
        sums = np.stack(parts) if len(parts) > 1 else parts[0][None]
    return Fixed(sums, a.exponent + b.exponent, a.bits)


def rounded_to(x: Fixed, exponent: int) -> Fixed:
    """`x` without its lowest limbs, and with the others at most 2^(bits - 1) in magnitude.

    Each part moves by less than 2^exponent.
    """
    half, pieces = 1 << x.bits - 1, list[Array]()
    dropped = max(0, (exponent - x.exponent) // x.bits)
    carry = np.zeros_like(x.limbs[:, 0], order="C")
    for k in itertools.count():
        if k < x.count:
            carry += x.limbs[:, k]
        elif pieces and not carry.any():
            break
        carry += half
        if k >= dropped:
            pieces.append((carry & 2 * half - 1).astype(np.int32) - half)
        carry >>= x.bits
    while len(pieces) > 1 and not pieces[-1].any():
        pieces.pop()
    return Fixed(np.stack(pieces, axis=1, dtype=np.int64), x.exponent + dropped * x.bits, x.bits)


def subtract(a: Fixed, b: Fixed) -> Fixed:
    """a - b, for equal shapes and exponents that are congruent modulo `bits`."""
    exponent = min(a.exponent, b.exponent)
    i, j = (a.exponent - exponent) // a.bits, (b.exponent - exponent) // a.bits
    count = max(i + a.count, j + b.count)
    out = np.zeros((max(len(a.limbs), len(b.limbs)), count, *a.shape), np.int64)
    out[: len(a.limbs), i : i + a.count] = a.limbs
    out[: len(b.limbs), j : j + b.count] -= b.limbs
    return Fixed(out, exponent, a.bits)


def residues(x: Fixed) -> Array:
    """The parts of whole numbers modulo 2^64."""
    carried = rounded_to(x, x.exponent)
    out = np.zeros((len(x.limbs), *x.shape), np.int64)
    for k in range(carried.count):
        place, limb = x.exponent + k * x.bits, carried.limbs[:, k]
        if -64 < place < 64:
            out += limb << place if place >= 0 else limb >> -place
    return out.view(np.uint64)
