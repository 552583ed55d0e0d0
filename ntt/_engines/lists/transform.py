"""The transform as plain loops over a list, which PyPy compiles to machine code.

The tree of factors and the table of roots are those of `math.cooley_tukey`, two levels at a
time. Values are *loose*: of either sign, and a few times the prime at most. Python's ints cannot
wrap, so only the speed rests on their size.
"""

from __future__ import annotations

import functools

from ntt._base.math.moduli import NARROW_LIMIT

_BITS = 32
_MASK = (1 << _BITS) - 1


@functools.lru_cache(maxsize=16)
def loop_field(prime: int, root: int, order: int) -> LoopField:
    """The integers modulo an odd prime, with a root of unity of that order."""
    return (_NarrowField if prime < NARROW_LIMIT else LoopField)(prime, root, order)


class LoopField:
    def __init__(self, prime: int, root: int, order: int) -> None:
        self.prime = prime
        self._root = root
        self._order = order
        self._tables = {1: [self.factor(1)], -1: [self.factor(1)]}

    def factor(self, value: int) -> int:
        """What `times` takes to multiply by a value."""
        return value

    def times(self, x: int, factor: int) -> int:
        return x * factor % self.prime

    def _roots(self, direction: int, count: int) -> list[int]:
        """At least `count` factors: powers of the root or its inverse, in bit-reversed order."""
        table = self._tables[direction]
        p = self.prime
        while len(table) < count:
            step = pow(self._root, direction * self._order // (4 * len(table)), p)
            self._tables[direction] = table = table + [_centred(r * step % p, p) for r in table]
        return table

    def forward(self, a: list[int]) -> None:
        """Replace a power of two of values by their transform in bit-reversed order."""
        size = len(a)
        roots = self._roots(1, len(a) // 2)
        one = roots[0]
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
                w = self.times(a[i], one)
                x = a[i + size]
                root = roots[node]
                y, z = self.times(a[i + 2 * size], root), self.times(a[i + 3 * size], root)
                left = self.times(x + z, roots[2 * node])
                right = self.times(x - z, roots[2 * node + 1])
                a[i] = w + y + left
                a[i + size] = w + y - left
                a[i + 2 * size] = w - y + right
                a[i + 3 * size] = w - y - right

    def inverse(self, a: list[int]) -> None:
        """Undo `forward`, except that the result is too large by a factor of the length."""
        size = 1
        roots = self._roots(-1, len(a) // 2)
        one = roots[0]
        while 4 * size <= len(a):
            shift = size.bit_length() - 1
            for k in range(len(a) // 4):
                node = k >> shift
                i = k + 3 * (k & -size)
                w = a[i]
                x = a[i + size]
                y = a[i + 2 * size]
                z = a[i + 3 * size]
                left = self.times(w - x, roots[2 * node])
                right = self.times(y - z, roots[2 * node + 1])
                a[i] = self.times(w + x + y + z, one)
                a[i + size] = left + right
                a[i + 2 * size] = self.times(w + x - y - z, roots[node])
                a[i + 3 * size] = self.times(left - right, roots[node])
            size *= 4
        if size < len(a):
            _sums_and_differences(a)


class _NarrowField(LoopField):
    """Montgomery's product, which stays within machine words here.

    PyPy turns a `%` into products only for a constant, and the prime is not one.
    """

    def __init__(self, prime: int, root: int, order: int) -> None:
        super().__init__(prime, root, order)
        self._inverse = _centred(pow(prime, -1, 1 << _BITS), 1 << _BITS)

    def factor(self, value: int) -> int:
        return _centred((value << _BITS) % self.prime, self.prime)

    def times(self, x: int, factor: int) -> int:
        product = x * factor
        multiple = ((product & _MASK) * self._inverse & _MASK) * self.prime  # of the same low bits
        return product - multiple >> _BITS


def _centred(residue: int, mod: int) -> int:
    return residue - mod * (2 * residue > mod)


def _sums_and_differences(a: list[int]) -> None:
    """The top level, whose root is 1."""
    half = len(a) // 2
    for i in range(half):
        a[i], a[i + half] = a[i] + a[i + half], a[i] - a[i + half]
