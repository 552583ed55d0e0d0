"""The transform as plain loops over a list, which PyPy compiles to machine code.

The tree of factors and the table of roots are those of `ntt._math.cooley_tukey`, two levels at a
time. Nothing divides: PyPy makes a fast `%` only of a constant, and the prime is not one.

Values are *loose*: of either sign, and a few times the prime at most. Python's ints cannot wrap, so
only the speed rests on their size. With a prime below 2^30, the products fit a machine word.
"""

from __future__ import annotations

import functools


class LoopField:
    """The integers modulo an odd `prime`, with a root of unity of order `order`."""

    def __init__(self, prime: int, root: int, order: int) -> None:
        self.prime, self._root, self._order = prime, root, order
        self._bits = max(32, prime.bit_length() + 2)
        self._mask = (1 << self._bits) - 1
        self._inverse = _centred(pow(prime, -1, self._mask + 1), self._mask + 1)
        self._one = self.factor(1)
        self._tables = {1: [self._one], -1: [self._one]}

    def factor(self, value: int) -> int:
        """What `times` takes to multiply by a value."""
        return _centred((value << self._bits) % self.prime, self.prime)

    def times(self, x: int, y: int) -> int:
        """x * y / 2^bits, after a multiple of the prime clears the low bits (Montgomery)."""
        product = x * y
        multiple = ((product & self._mask) * self._inverse & self._mask) * self.prime
        return product - multiple >> self._bits

    def _roots(self, direction: int, count: int) -> list[int]:
        """At least `count` factors: powers of the root or its inverse, in bit-reversed order."""
        table, p = self._tables[direction], self.prime
        while len(table) < count:
            step = pow(self._root, direction * self._order // (4 * len(table)), p)
            self._tables[direction] = table = table + [_centred(r * step % p, p) for r in table]
        return table

    def forward(self, a: list[int]) -> None:
        """Replace a power of two of values by their transform in bit-reversed order."""
        size, one = len(a), self._one
        roots = self._roots(1, size // 2)
        if size.bit_length() % 2 == 0:
            size //= 2
            _sums_and_differences(a)
        while size > 1:
            size //= 4
            shift = size.bit_length() - 1
            # One flat loop for both levels: a compiled loop is slow to enter and leave.
            for k in range(len(a) // 4):
                node = k >> shift
                i = k + 3 * (k & -size)
                w, x, root = self.times(a[i], one), a[i + size], roots[node]
                y, z = self.times(a[i + 2 * size], root), self.times(a[i + 3 * size], root)
                left = self.times(x + z, roots[2 * node])
                right = self.times(x - z, roots[2 * node + 1])
                a[i], a[i + size] = w + y + left, w + y - left
                a[i + 2 * size], a[i + 3 * size] = w - y + right, w - y - right

    def inverse(self, a: list[int]) -> None:
        """Undo `forward`, except that the result is too large by a factor of the length."""
        size, one = 1, self._one
        roots = self._roots(-1, len(a) // 2)
        while 4 * size <= len(a):
            shift = size.bit_length() - 1
            for k in range(len(a) // 4):
                node = k >> shift
                i = k + 3 * (k & -size)
                w, x, y, z = a[i], a[i + size], a[i + 2 * size], a[i + 3 * size]
                left = self.times(w - x, roots[2 * node])
                right = self.times(y - z, roots[2 * node + 1])
                a[i], a[i + size] = self.times(w + x + y + z, one), left + right
                a[i + 2 * size] = self.times(w + x - y - z, roots[node])
                a[i + 3 * size] = self.times(left - right, roots[node])
            size *= 4
        if size < len(a):
            _sums_and_differences(a)


loop_field = functools.lru_cache(maxsize=16)(LoopField)


def _centred(residue: int, mod: int) -> int:
    return residue - mod * (2 * residue > mod)


def _sums_and_differences(a: list[int]) -> None:
    """The top level, whose root is 1."""
    half = len(a) // 2
    for i in range(half):
        a[i], a[i + half] = a[i] + a[i + half], a[i] - a[i + half]
