"""What one task does to its blocks, in the passes of `_product/blocks.py`.

Each function is pure, and never writes to an argument, as Dask may run it again. Blocks are plain
residues in natural order, so the engines of two workers need not agree.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._backend import engines
from ntt._backend.exact import residues_of_words
from ntt._backend.interface import Operation
from ntt._base import cutoffs
from ntt._base.types import Array
from ntt._base.workers import set_workers
from ntt._math.moduli import INT64_LIMIT, two_power_root
from ntt._product.blocks import BlockPlan, residue_size
from ntt._product.prepare import prepare_modular
from ntt._product.run import execute


def task(function: Callable[..., Any]) -> Callable[..., Any]:
    """Dask gives a task one thread."""

    @functools.wraps(function)
    def on_one_thread(*arguments: Any, **options: Any) -> Any:
        with set_workers(1):
            return function(*arguments, **options)

    return on_one_thread


def residue_type(mod: int) -> np.dtype[Any]:
    return np.dtype(f"u{residue_size(mod)}")


def result_type(mod: int | None) -> np.dtype[Any]:
    return np.dtype(np.int64 if mod is None or mod <= INT64_LIMIT else np.uint64)


def residues(block: Array, mod: int) -> Array:
    """Integers of any dtype modulo `mod`, as uint64. They may be the same memory."""
    words = np.require(block, np.int64 if block.dtype.kind == "i" else np.uint64, ["C", "A"])
    return residues_of_words(words, mod)


@task
def reduce(block: Array, mod: int) -> Array:
    return residues(block, mod).astype(residue_type(mod))


@task
def spread(strip: Array, rows: int, prime: int) -> Array:
    """Pass 1, for some columns. The rows that an operand lacks are zeros."""
    padded = engines.current().kernels.empty(rows, strip.shape[1])
    padded[: len(strip)], padded[len(strip) :] = residues(strip, prime), 0
    return _down_columns(padded, _root(rows, prime), 1, prime).astype(residue_type(prime))


@task
def multiply_rows(a: Array, b: Array, rows: int, prime: int, block_id: tuple[int, int]) -> Array:
    """Pass 2, for one row of each operand."""
    kernels, width = engines.current().kernels, a.shape[1]
    x = residues(a[0], prime)
    product = _product(x, x if b is a else residues(b[0], prime), prime, 0, 2 * width - 1)
    # Here x^width is w^k, so the upper half folds onto the lower. It is one term shorter.
    y = np.array([pow(_root(rows, prime), block_id[0], prime)], np.uint64)
    out = np.empty((1, width), residue_type(prime))
    out[0, -1] = product[width - 1]
    lower, upper = product[: width - 1], product[width:]
    for i in range(0, width - 1, cutoffs.TERMWISE_TILE):
        tile = slice(i, min(i + cutoffs.TERMWISE_TILE, width - 1))
        scaled = kernels.elementwise(Operation.MULTIPLY, upper[tile], y, prime)
        out[0, tile] = kernels.elementwise(Operation.ADD, lower[tile], scaled, prime)
    return out


@task
def gather(strip: Array, filled_rows: int, prime: int) -> Array:
    """Pass 3, for some columns."""
    rows = len(strip)
    inverse_root, scale = pow(_root(rows, prime), -1, prime), pow(rows, -1, prime)
    values = _down_columns(np.require(strip, np.uint64, ["C", "A"]), inverse_root, scale, prime)
    return values[:filled_rows].astype(residue_type(prime))


@task
def slide(piece: Array, short: Array, width: int, prime: int) -> Array:
    """One row of a lopsided product. The piece is that row of the longer, and the terms before."""
    x, y = residues(piece, prime), residues(short, prime)
    return _product(x, y, prime, len(x) - width, len(x)).astype(residue_type(prime))


@task
def join_modulo(*parts: Array, plan: BlockPlan) -> Array:
    """A row of the result, from its residues modulo each prime."""
    mod = plan.request.mod
    assert mod
    if plan.primes == (mod,):
        return parts[0].astype(result_type(mod))
    return (
        engines.current()
        .kernels.crt_modulo(_copies(parts), plan.primes, mod)
        .astype(result_type(mod))
    )


@task
def join_signed(*parts: Array, plan: BlockPlan) -> Array:
    """The same with no modulus.

    The product of the primes exceeds twice the bound. If that is 2^63 or more, no word but the
    term itself has all of its residues, so this finds every term that does not fit.
    """
    words = engines.current().kernels.crt_signed(_copies(parts), plan.primes).copy()
    if plan.request.bound >= INT64_LIMIT:
        for part, prime in zip(parts, plan.primes):
            if not np.array_equal(residues(words, prime), part):
                raise OverflowError(
                    "a term of the product does not fit int64: pass a modulus, such as 2**64, or "
                    "convolve modulo several primes and join the results with ntt.crt"
                )
    return words


def _copies(parts: tuple[Array, ...]) -> list[Array]:
    """As the kernels of the CRT overwrite what they get."""
    return [part.astype(np.uint64) for part in parts]


def _root(rows: int, prime: int) -> int:
    root, order = two_power_root(prime)
    return pow(root, order // rows, prime)


def _down_columns(values: Array, root: int, scale: int, prime: int) -> Array:
    kernels, rows = engines.current().kernels, len(values)
    out = kernels.evaluate(kernels.field(prime, root, rows, rows), values[None], scale)
    assert out is not None
    columns: Array = out[0]
    return columns


def _product(x: Array, y: Array, mod: int, start: int, stop: int) -> Array:
    terms: Array = execute(*prepare_modular(x, y, mod, start, stop, "auto"))[0]
    return terms
