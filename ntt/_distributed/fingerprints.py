"""Checking a stored product against its stored operands, in one pass and with no transform.

A fingerprint is the remainder of a polynomial by x^period - point, modulo a number. That is its
value at a random point of an extension ring. A plain point would be weak for a modulus such as 2 or
2^64, but here no fault that spans less than a period escapes, whatever the modulus.
"""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

import dask
import numpy as np

from ntt._base.math.moduli import WORD
from ntt._base.math.number_theory import is_prime
from ntt._base.types import Array
from ntt._distributed.carries import number_of
from ntt._distributed.files import StoredArray
from ntt._distributed.graphs import block_terms
from ntt._distributed.tasks import residues, scaled, task, working_copy
from ntt._engines.interface import Engine, Operation

_PERIODS = range(4097, 8192, 2)  # odd, as faults of memory repeat at powers of two
_SUMMANDS = 8  # of one task, so that none holds many fingerprints

_random = random.SystemRandom()


class _Ring(NamedTuple):
    mod: int
    period: int
    point: int


def check_convolution(a: StoredArray, b: StoredArray, c: StoredArray, mod: int | None) -> None:
    """Without a modulus, it checks modulo a random prime."""
    is_modular, mod, point = mod is not None, mod or _random_prime(), 0
    while math.gcd(point, mod) != 1:
        point = _random.randrange(mod)
    ring = _Ring(mod, _random.choice(_PERIODS), point)
    lazy = _fingerprint(a, ring), _fingerprint(b, ring), _fingerprint(c, ring, is_modular)
    _require(_is_product(*dask.compute(*lazy), ring=ring))


@task
def _is_product(engine: Engine, *fingerprints: Array, ring: _Ring) -> bool:
    x, y, z = (working_copy(engine, each) for each in fingerprints)
    product = engine.kernels.schoolbook(x[None], y[None], ring.mod, 0, 2 * ring.period - 1)
    return np.array_equal(_remainder(engine, product[0], ring), z)


def check_product(x: StoredArray, y: StoredArray, z: StoredArray) -> None:
    """Modulo a random prime. A number is the value of its limbs at 2^64."""
    prime, period = _random_prime(), _random.choice(_PERIODS)
    ring = _Ring(prime, period, pow(WORD, period, prime))
    fingerprints = dask.compute(*(_fingerprint(stored, ring) for stored in (x, y, z)))
    u, v, w = (number_of(limbs) % prime for limbs in fingerprints)
    _require(u * v % prime == w)


def _require(is_right: bool) -> None:
    if not is_right:
        raise ArithmeticError(
            "the result failed its check against the operands, and was not kept: test the memory "
            "and the disks, and run it again"
        )


def _random_prime() -> int:
    while not is_prime(candidate := _random.getrandbits(62) | 1 << 61 | 1):
        pass
    return candidate


def _fingerprint(stored: StoredArray, ring: _Ring, is_reduced: bool = False) -> Any:
    step = ring.period * max(1, block_terms() // ring.period)
    of_piece, add = dask.delayed(_of_piece), dask.delayed(_sum)
    parts = [of_piece(stored, i, i + step, ring, is_reduced) for i in range(0, stored.length, step)]
    while len(parts) > 1:
        parts = [add(parts[i : i + _SUMMANDS], ring.mod) for i in range(0, len(parts), _SUMMANDS)]
    return parts[0]


@task
def _of_piece(
    engine: Engine, stored: StoredArray, start: int, stop: int, ring: _Ring, is_reduced: bool
) -> Array:
    values = stored.read(start, stop)
    if is_reduced:  # or a fault could add a multiple of the modulus
        _require(int(values.min()) >= 0 and int(values.max()) < ring.mod)
    remainder = _remainder(engine, residues(engine, values, ring.mod), ring)
    return scaled(engine, remainder, pow(ring.point, start // ring.period, ring.mod), ring.mod)


@task
def _sum(engine: Engine, parts: list[Array], mod: int) -> Array:
    total, *others = (working_copy(engine, part) for part in parts)
    for part in others:
        total = engine.kernels.elementwise(Operation.ADD, total, part, mod)
    return total


def _remainder(engine: Engine, terms: Array, ring: _Ring) -> Array:
    """By Horner's rule, a period at a time."""
    kernels, total = engine.kernels, np.zeros(ring.period, np.uint64)
    top, *lower = reversed(range(0, len(terms), ring.period))
    total[: len(terms) - top] = terms[top:]
    for i in lower:
        shifted = scaled(engine, total, ring.point, ring.mod)
        total = kernels.elementwise(Operation.ADD, shifted, terms[i : i + ring.period], ring.mod)
    return total
