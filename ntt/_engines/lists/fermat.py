"""Products of large integers by one transform modulo 2^N + 1 (Schönhage and Strassen).

There 2 is a root of unity of order 2N, so every twiddle is a shift, which CPython does in C.
"""

from __future__ import annotations


def multiply(x: int, y: int) -> int:
    """x * y, for x and y above 0."""
    bits = x.bit_length() + y.bit_length()
    levels = max(1, bits.bit_length() // 2)
    count = 1 << levels
    width = (bits >> levels) + 1  # so the product does not wrap around
    # The ring holds a sum of `count` products of two pieces, and has a root of order `count`.
    ring = (2 * width + levels + count) // count * count
    mask = (1 << ring) - 1

    def folded(value: int) -> int:
        return (value & mask) - (value >> ring)

    def transform(values: list[int], shift: int) -> list[int]:
        if len(values) == 1:
            return values
        even, odd = transform(values[::2], 2 * shift), transform(values[1::2], 2 * shift)
        odd = [folded(value << k * shift) for k, value in enumerate(odd)]
        return [u + v for u, v in zip(even, odd)] + [u - v for u, v in zip(even, odd)]

    def spectrum(number: int) -> list[int]:
        pieces = [number]
        for level in reversed(range(levels)):
            half = width << level
            pieces = [part for z in pieces for part in (z & ((1 << half) - 1), z >> half)]
        return transform(pieces, 2 * ring // count)

    products = [folded(u * v) for u, v in zip(spectrum(x), spectrum(y))]
    sums = transform(products, 2 * ring // count)  # in reverse order, and `count` times too large
    pieces = [folded(-sums[-k] << ring - levels) % (mask + 2) for k in range(count)]
    for level in range(levels):
        pieces = [low + (high << (width << level)) for low, high in zip(pieces[::2], pieces[1::2])]
    return pieces[0]
