"""What one task does to its blocks, in the passes of `_core/product/blocks.py`.

Each function is pure, and never writes to an argument, as Dask may run it again. Blocks are plain
residues in natural order, so the engines of two workers need not agree. One that was moved or
spilled may lie at any address, so kernels get only a `working_copy`.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base import cutoffs
from ntt._base.math.moduli import INT64_LIMIT, two_power_root
from ntt._base.types import Array
from ntt._base.workers import set_workers
from ntt._core.exact import residues_of_words
from ntt._core.product.blocks import TILES_IN_A_BLOCK, BlockPlan, residue_size
from ntt._core.product.prepare import prepare_modular
from ntt._core.product.requests import SHORTEST
from ntt._core.product.run import execute
from ntt._engines import engines
from ntt._engines.interface import Engine, Operation


def task(function: Callable[..., Any]) -> Callable[..., Any]:
    """Run it on one thread, which is all that Dask gives it, with its worker's engine first."""

    @functools.wraps(function)
    def on_one_thread(*arguments: Any, **options: Any) -> Any:
        with set_workers(1):
            return function(engines.current(), *arguments, **options)

    return on_one_thread


def residue_type(mod: int) -> np.dtype[Any]:
    return np.dtype(f"u{residue_size(mod)}")


def result_type(mod: int | None) -> np.dtype[Any]:
    return np.dtype(np.int64 if mod is None or mod <= INT64_LIMIT else np.uint64)


def working_copy(engine: Engine, values: Array, zeros: int = 0) -> Array:
    """As uint64, with zeros after the last term or row.

    It is the engine's memory, which gets reused: a Dask worker pays page faults for all of NumPy's.
    """
    words = engine.kernels.empty(len(values) + zeros, *values.shape[1:])
    words[: len(values)], words[len(values) :] = values, 0
    return words


def residues(engine: Engine, values: Array, mod: int, zeros: int = 0) -> Array:
    """A working copy of integers of any dtype, modulo `mod`."""
    words = working_copy(engine, values, zeros)
    return residues_of_words(
        engine, words.view(np.int64) if values.dtype.kind == "i" else words, mod
    )


def scaled(engine: Engine, terms: Array, factor: int, mod: int) -> Array:
    factors = np.array([factor], np.uint64)
    return engine.kernels.elementwise(Operation.MULTIPLY, terms, factors, mod)


def tiles(length: int, height: int = 1) -> list[slice]:
    """Ranges of columns. A task works on one at a time, so that its copies stay small."""
    enough_for_a_vector = min(SHORTEST, length // TILES_IN_A_BLOCK)
    step = max(1, enough_for_a_vector, cutoffs.TERMWISE_TILE // height)
    return [slice(i, min(i + step, length)) for i in range(0, length, step)]


@task
def reduce(engine: Engine, block: Array, mod: int) -> Array:
    out = np.empty(len(block), residue_type(mod))
    for tile in tiles(len(block)):
        out[tile] = residues(engine, block[tile], mod)
    return out


@task
def spread(engine: Engine, strip: Array, rows: int, prime: int) -> Array:
    """Pass 1, for a strip. The rows that an operand lacks are zeros."""
    out, root = np.empty((rows, strip.shape[1]), residue_type(prime)), _root(rows, prime)
    for tile in tiles(strip.shape[1], rows):
        padded = residues(engine, strip[:, tile], prime, zeros=rows - len(strip))
        out[:, tile] = _down_columns(engine, padded, root, 1, prime)
    return out


@task
def multiply_rows(
    engine: Engine, a: Array, b: Array, plan: BlockPlan, prime: int, block_id: tuple[int, int]
) -> Array:
    """Pass 2, for a band of each operand."""
    out, root = np.empty(a.shape, residue_type(prime)), _root(plan.rows, prime)
    for i, row in enumerate(out):
        x = residues(engine, a[i], prime)
        y = x if b is a else residues(engine, b[i], prime)
        k = block_id[0] * plan.band + i
        _fold(
            engine,
            _product(engine, x, y, prime, 0, 2 * plan.width - 1),
            pow(root, k, prime),
            prime,
            row,
        )
    return out


@task
def gather(engine: Engine, strip: Array, filled_rows: int, prime: int) -> Array:
    """Pass 3, for a strip."""
    rows, columns = strip.shape
    inverse_root, scale = pow(_root(rows, prime), -1, prime), pow(rows, -1, prime)
    out = np.empty((filled_rows, columns), residue_type(prime))
    for tile in tiles(columns, rows):
        values = working_copy(engine, strip[:, tile])
        out[:, tile] = _down_columns(engine, values, inverse_root, scale, prime)[:filled_rows]
    return out


@task
def slide(engine: Engine, piece: Array, short: Array, width: int, prime: int) -> Array:
    """One row of a lopsided product. The piece is that row of the longer, and the terms before."""
    x, y = residues(engine, piece, prime), residues(engine, short, prime)
    return _product(engine, x, y, prime, len(x) - width, len(x)).astype(residue_type(prime))


@task
def join_modulo(engine: Engine, *parts: Array, plan: BlockPlan) -> Array:
    """A band of the result, from its residues modulo each prime."""
    kernels, mod = engine.kernels, plan.request.mod
    assert mod
    if plan.primes == (mod,):
        return parts[0].astype(result_type(mod))
    out = np.empty(len(parts[0]), result_type(mod))
    for tile in tiles(len(out)):
        copies = [working_copy(engine, part[tile]) for part in parts]  # which the CRT overwrites
        out[tile] = kernels.crt_modulo(copies, plan.primes, mod)
    return out


@task
def join_signed(engine: Engine, *parts: Array, plan: BlockPlan) -> Array:
    """The same with no modulus.

    The product of the primes exceeds twice the bound. If that bound is 2^63 or more, no word but
    the term itself has all of its residues, so this finds every term that does not fit.
    """
    kernels, out = engine.kernels, np.empty(len(parts[0]), np.int64)
    for tile in tiles(len(out)):
        out[tile] = kernels.crt_signed(
            [working_copy(engine, part[tile]) for part in parts], plan.primes
        )
        if plan.request.bound >= INT64_LIMIT:
            for part, prime in zip(parts, plan.primes):
                if not np.array_equal(residues(engine, out[tile], prime), part[tile]):
                    raise OverflowError(
                        "a term of the product does not fit int64: pass a modulus, such as 2**64, "
                        "or convolve modulo several primes and join the results with ntt.crt"
                    )
    return out


def _fold(engine: Engine, product: Array, point: int, prime: int, out: Array) -> None:
    """Reduce a product of rows modulo x^width - point. Its upper half is one term shorter."""
    kernels, width = engine.kernels, len(out)
    lower, upper = product[:width], product[width:]
    out[-1] = lower[-1]
    for tile in tiles(width - 1):
        wrapped = scaled(engine, upper[tile], point, prime)
        out[tile] = kernels.elementwise(Operation.ADD, lower[tile], wrapped, prime)


def _root(rows: int, prime: int) -> int:
    root, order = two_power_root(prime)
    return pow(root, order // rows, prime)


def _down_columns(engine: Engine, values: Array, root: int, scale: int, prime: int) -> Array:
    kernels, rows = engine.kernels, len(values)
    out = kernels.evaluate(kernels.field(prime, root, rows, rows), values[None], scale)
    assert out is not None
    columns: Array = out[0]
    return columns


def _product(engine: Engine, x: Array, y: Array, mod: int, start: int, stop: int) -> Array:
    terms: Array = execute(engine, *prepare_modular(engine, x, y, mod, start, stop, "auto"))[0]
    return terms
