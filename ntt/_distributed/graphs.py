"""A plan as lazy Dask arrays: layers of `tasks`, with Dask's own rechunking between them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import dask
import numpy as np
from dask.array import core, wrap
from dask.array.overlap import overlap
from dask.highlevelgraph import HighLevelGraph
from dask.utils import parse_bytes

from ntt._base.math.moduli import WORD
from ntt._base.math.sizes import ceil_div
from ntt._base.types import Lazy
from ntt._core.product.blocks import LEAST_BLOCK, BlockPlan, plan_blocks
from ntt._core.product.plan import digits_request
from ntt._core.product.requests import Method, Request
from ntt._distributed import carries, tasks


def block_terms() -> int:
    """The most terms in a block, by Dask's setting for the size of a chunk."""
    chunk_bytes: int = parse_bytes(dask.config.get("array.chunk-size"))
    return max(LEAST_BLOCK, chunk_bytes // 8)


def convolution_plan(a: Lazy, b: Lazy, mod: int | None) -> BlockPlan:
    """The values are not known yet, so the bound comes from their dtypes and the modulus."""
    short, long = sorted([len(a), len(b)])
    bound = short * _largest(a.dtype, mod) * _largest(b.dtype, mod)
    request = Request(
        a_shape=(1, long), b_shape=(1, short), start=0, stop=long + short - 1, bound=bound, mod=mod
    )
    return plan_blocks(request, block_terms())


def product_plan(x: Lazy, y: Lazy) -> BlockPlan:
    short, long = sorted([len(x), len(y)])
    return plan_blocks(digits_request(long, short, WORD, square=False), block_terms())


def convolution(a: Lazy, b: Lazy, mod: int | None) -> Lazy:
    """Of operands that are not empty."""
    plan = convolution_plan(a, b, mod)
    if mod:
        a, b = (_layer(tasks.reduce, [x], tasks.residue_type(mod), mod=mod) for x in (a, b))
    join = tasks.join_modulo if mod else tasks.join_signed
    terms = _layer(join, _residues(plan, a, b), tasks.result_type(mod), plan=plan)
    return terms[: plan.request.stop]


def product(x: Lazy, y: Lazy) -> Lazy:
    """Of natural numbers that have at least one limb."""
    plan = product_plan(x, y)
    parts = _residues(plan, x, y)
    overhung = tuple(size + carries.OVERHANG for size in parts[0].chunks[0])
    bands = _layer(carries.carry_within, parts, np.uint64, chunks=(overhung,), primes=plan.primes)
    # Optimised apart, the bands would get other names here than below, and be computed twice.
    summaries = map(dask.delayed(carries.summarise, pure=True), bands.to_delayed(False))
    into = dask.delayed(carries.carries_into, pure=True)(list(summaries))
    limbs = _layer(carries.take_carry, [bands], np.uint64, chunks=parts[0].chunks, carries=into)
    return limbs[: plan.request.stop]


def zeros(length: int, dtype: Any) -> Lazy:
    return wrap.zeros(length, dtype=dtype, chunks=block_terms())


def _residues(plan: BlockPlan, a: Lazy, b: Lazy) -> list[Lazy]:
    """For each prime the product modulo that, flat, with one chunk for each band of filled rows."""
    long, short = (a, b) if len(a) >= len(b) else (b, a)
    if plan.method is Method.OVERLAP_SAVE:
        return _lopsided(plan, long, short)
    strips = [_as_rows(x, plan).rechunk((-1, plan.strip)) for x in (long, short)]
    return [_three_passes(plan, strips, prime) for prime in plan.primes]


def _three_passes(plan: BlockPlan, strips: list[Lazy], prime: int) -> Lazy:
    def layer(function: Callable[..., Any], inputs: list[Lazy], **options: Any) -> Lazy:
        return _layer(function, inputs, tasks.residue_type(prime), prime=prime, **options)

    bands, filled, widths = (plan.band, -1), plan.filled_rows, strips[0].chunks[1]
    spread = [layer(tasks.spread, [x], chunks=(plan.rows, widths), rows=plan.rows) for x in strips]
    products = layer(tasks.multiply_rows, [x.rechunk(bands) for x in spread], plan=plan)
    gathered = layer(
        tasks.gather,
        [products.rechunk((-1, plan.strip))],
        chunks=(filled, widths),
        filled_rows=filled,
    )
    return _spelled_out(gathered.rechunk(bands)).reshape(-1)


def _spelled_out(rechunked: Lazy) -> Lazy:
    """The same, with its last layer as plain tasks, which no slice of the result can rewrite.

    If a slice leaves one output of a peer-to-peer rechunk, Dask 2026.11 makes new tasks, with the
    same names for any output. A cluster that gets two such slices gives one the other's terms.
    """
    graph, name = rechunked.dask, rechunked.name
    layers = {**graph.layers, name: dict(graph.layers[name])}
    plain = HighLevelGraph(layers, graph.dependencies)
    return core.Array(plain, name, rechunked.chunks, meta=np.empty((0, 0), rechunked.dtype))


def _lopsided(plan: BlockPlan, long: Lazy, short: Lazy) -> list[Lazy]:
    """Each row meets the whole shorter operand, so nothing goes from all tasks to all."""
    rows, width = _padded(long, plan.rows, plan), plan.width
    pieces = overlap(rows, depth={0: (len(short) - 1, 0)}, boundary="none")
    inputs = [pieces, short.rechunk(-1)]
    return [
        _layer(tasks.slide, inputs, tasks.residue_type(p), chunks=rows.chunks, width=width, prime=p)
        for p in plan.primes
    ]


def _as_rows(values: Lazy, plan: BlockPlan) -> Lazy:
    return _padded(values, ceil_div(len(values), plan.width), plan).reshape(-1, plan.width)


def _padded(values: Lazy, rows: int, plan: BlockPlan) -> Lazy:
    """To that many rows, with one chunk for each band."""
    missing, chunk = rows * plan.width - len(values), plan.band * plan.width
    if missing:
        values = core.concatenate([values, wrap.zeros(missing, dtype=values.dtype, chunks=chunk)])
    return values.rechunk(chunk, method="tasks")  # terms move only between neighbours


def _layer(function: Callable[..., Any], inputs: list[Lazy], dtype: Any, **options: Any) -> Lazy:
    """One task for each block. With `meta`, Dask does not try the function on empty ones."""
    meta = np.empty((0,) * inputs[0].ndim, dtype)
    return core.map_blocks(function, *inputs, dtype=dtype, meta=meta, **options)


def _largest(dtype: np.dtype[Any], mod: int | None) -> int:
    """The greatest magnitude of a term, once it is reduced."""
    if dtype.kind == "i":
        return mod - 1 if mod else -int(np.iinfo(dtype).min)
    greatest = 1 if dtype.kind == "b" else int(np.iinfo(dtype).max)
    return min(greatest, mod - 1) if mod else greatest
