"""The methods for coefficients that fit a machine word, or that many primes split into words."""

from __future__ import annotations

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.moduli import WORD
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Array
from ntt._core.product import spectra
from ntt._core.product.requests import Method, Plan
from ntt._engines.interface import Engine, Operation


def direct(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    request = plan.request
    kernels = engine.kernels
    if request.mod is not None:
        return kernels.schoolbook(a, b, request.mod, request.start, request.stop)
    x, y = a.view(np.uint64), b.view(np.uint64)
    return kernels.schoolbook(x, y, WORD, request.start, request.stop).view(np.int64)


def _whole(engine: Engine, plan: Plan, a: Array, b: Array) -> list[Array]:
    request = plan.request
    other = spectra.transform(engine, plan, b) if len(b) == 1 < len(a) else b
    return spectra.dot(engine, plan, [(a, other)], request.start, request.stop)


def _overlap_save(engine: Engine, plan: Plan, a: Array, b: Array) -> list[Array]:
    """Pieces of `a` as one batch. Each overlaps the last by the terms that wrapping spoils."""
    length = plan.layout.length
    overlap = b.shape[1] - 1
    outputs = plan.request.outputs
    step = length - overlap
    count = ceil_div(outputs, step)
    size = a.itemsize
    first = overlap - plan.request.start  # where a[0] goes
    padded = engine.kernels.empty((count * step + overlap) * size // 8).view(a.dtype)
    padded[:first] = padded[first + a.shape[1] :] = np.zeros((), a.dtype)
    padded[first : first + a.shape[1]] = a[0]
    pieces: Array = np.ndarray((count, length), a.dtype, padded, strides=(size * step, size))
    spectrum = spectra.transform(engine, plan, b)
    residues = spectra.dot(engine, plan, [(pieces, spectrum)], overlap, length)
    return [each.reshape(1, -1)[:, :outputs] for each in residues]


def _overlap_add(engine: Engine, plan: Plan, a: Array, b: Array) -> list[Array]:
    """Part k of the product is a[k] * b[0] + a[k - 1] * b[1], and overlaps the next."""
    kernels = engine.kernels
    size = plan.part
    (mod,) = plan.primes
    width = size + min(size, b.shape[1]) - 1
    x = [spectra.transform(engine, plan, a[:, i : i + size]) for i in range(0, a.shape[1], size)]
    y = [spectra.transform(engine, plan, b[:, i : i + size]) for i in range(0, b.shape[1], size)]
    count = len(x) + len(y) - 1
    out = kernels.empty(plan.request.rows, (count - 1) * size + width)
    # New pages can cost more than a transform, so parts are written in place, and added in tiles.
    below = kernels.empty(plan.request.rows, width - size)
    for k in range(count):
        pairs = [(x[k - j], y[j]) for j in range(len(y)) if 0 <= k - j < len(x)]
        part = out[:, k * size : k * size + width]
        shared = part[:, : width - size if k else 0]
        below[:, : shared.shape[1]] = shared
        spectra.dot(engine, plan, pairs, 0, width, into=part)
        for i in range(0, shared.shape[1], cutoffs.TERMWISE_TILE):
            tile = np.s_[:, i : i + cutoffs.TERMWISE_TILE]
            shared[tile] = kernels.elementwise(Operation.ADD, shared[tile], below[tile], mod)
    return [out[:, plan.request.start : plan.request.stop]]


# Each gives the result modulo every prime of its plan.
BY_TRANSFORM = {
    Method.WHOLE: _whole,
    Method.OVERLAP_SAVE: _overlap_save,
    Method.OVERLAP_ADD: _overlap_add,
}


def by_transform(engine: Engine, plan: Plan, a: Array, b: Array) -> Array:
    """`execute` for a plan with primes, which is all that a product of digits needs."""
    return spectra.recombine(engine, plan, BY_TRANSFORM[plan.method](engine, plan, a, b))
