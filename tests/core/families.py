"""What the tests of rings and of storages share."""

import pytest
from oracles import P, randoms

any_modulus = pytest.mark.parametrize("mod", [None, 1, 12, P, 2**64, 2**64 + 1, 2**127 - 1, 2**300])


def reduced(values, mod):
    return [x % mod for x in values] if mod else list(values)


def sample(count, seed=0):
    return [-1, *randoms(count, -(2**130), 2**130, seed)][:count]


def table(ring, rows):
    return [ring.storage.to_list(rows[i]) for i in range(len(rows))]
