"""A storage that the library has never heard of, and Z/m in it.

Its terms allow no more than `Storage` promises, so an algorithm that peeks at them fails.
"""

import math
import operator

from oracles import schoolbook

from ntt._core.rings.integers import IntegerRing
from ntt._core.storage.storage import Storage


class Sealed:
    """Ints, or rows that are themselves sealed."""

    def __init__(self, items, is_batch=False):
        self.items, self.is_batch = tuple(items), is_batch

    def __len__(self):
        return len(self.items)

    def __getitem__(self, index):
        if isinstance(index, slice):
            return Sealed(self.items[index], self.is_batch)
        assert self.is_batch, "a term is read with Storage.term"
        return self.items[index]

    __iter__ = __bool__ = __eq__ = None


def by_rows(method):
    """Makes a method for terms take rows too."""

    def extended(self, *arguments, **options):
        batches = [x for x in arguments if isinstance(x, Sealed) and x.is_batch]
        if not batches:
            return method(self, *arguments, **options)
        count = max(map(len, batches))
        assert all(len(rows) in (1, count) and len(rows) for rows in batches)

        def row(x, i):
            return x[i % len(x)] if isinstance(x, Sealed) and x.is_batch else x

        results = (method(self, *(row(x, i) for x in arguments), **options) for i in range(count))
        return Sealed(results, is_batch=True)

    return extended


def termwise(combine):
    @by_rows
    def method(self, a, b):
        others = b.items * len(a) if len(b) == 1 else b.items
        assert len(others) == len(a)
        return self.from_scalars(list(map(combine, a.items, others)))

    return method


class SealedStorage(Storage):
    def from_list(self, scalars):
        return Sealed(scalars)

    def to_list(self, a):
        assert not a.is_batch
        return list(a.items)

    def zeros(self, terms):
        return Sealed([0] * terms)

    def width(self, a):
        return len(a[0] if a.is_batch else a)

    @by_rows
    def columns(self, a, start, stop, step=1):
        return a[start:stop:step]

    @by_rows
    def resized(self, a, terms, shift=0):
        return Sealed([*[0] * shift, *a.items, *[0] * terms][:terms])

    @by_rows
    def join(self, *parts):
        return Sealed(x for part in parts for x in part.items)

    @by_rows
    def interleave(self, even, odd):
        return Sealed((odd if i % 2 else even).items[i // 2] for i in range(len(even) + len(odd)))

    def cut(self, a, width):
        assert len(a) % width == 0 and not a.is_batch
        return Sealed((a[i : i + width] for i in range(0, len(a), width)), is_batch=True)

    def flat(self, a):
        return self.join(*a.items) if a.is_batch else a

    def shaped_like(self, flat, a):
        return self.cut(flat, self.width(a)) if a.is_batch else flat


class SealedRing(IntegerRing):
    storage = SealedStorage()
    add, subtract, times = map(termwise, [operator.add, operator.sub, operator.mul])
    int_divmod = staticmethod(divmod)

    def gcd_and_inverse(self, x, m):
        common = math.gcd(x, m)
        return common, common == 1 and pow(x, -1, m)

    def with_modulus(self, mod):
        return SealedRing(mod)

    @by_rows
    def multiply(self, a, b, start=0, stop=None):
        product = self.from_scalars(schoolbook(a.items, b.items))
        return product[start:] if stop is None else self.storage.resized(product, stop)[start:]
