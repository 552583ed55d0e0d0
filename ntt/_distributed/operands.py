"""Whatever users pass, as flat Dask arrays of words."""

from __future__ import annotations

import math
from typing import Any

import dask
import numpy as np
from dask.array import core

from ntt._api.boundary.call import IntegerCall
from ntt._api.boundary.reading import read_vector
from ntt._base.foreign import require_known, unmasked
from ntt._base.types import Array, Lazy
from ntt._distributed.expressions import as_graph, is_lazy_array
from ntt._distributed.graphs import block_terms
from ntt._distributed.mappings import file_behind


def terms(values: Any, name: str, call: IntegerCall) -> Lazy:
    lazy = _as_lazy(values, name, call)
    if lazy.ndim != 1:
        raise ValueError(f"{name} must be a flat array, but has the shape {lazy.shape}")
    if math.isnan(lazy.size):
        raise ValueError(f"the length of {name} is unknown: call {name}.compute_chunk_sizes()")
    if lazy.dtype.kind not in "iub":
        raise TypeError(f"{name} must hold integers of at most 64 bits, not {lazy.dtype}")
    lazy = lazy.map_blocks(_as_declared, name, dtype=lazy.dtype, meta=np.empty(0, lazy.dtype))
    if lazy.size and not 0 < min(lazy.chunks[0]) <= max(lazy.chunks[0]) <= block_terms():
        return lazy.rechunk(block_terms(), method="tasks")
    return lazy


def limbs(values: Any, name: str) -> Lazy:
    lazy = terms(values, name, IntegerCall())
    if lazy.dtype.itemsize != 8:
        raise TypeError(
            f"{name} must hold limbs of 64 bits, not {lazy.dtype}: use .view('<u8') for smaller "
            "digits, or .astype('u8') if they are limbs"
        )
    return lazy.map_blocks(_natural, name, meta=np.empty(0, np.uint64))


def _as_lazy(values: Any, name: str, call: IntegerCall) -> Lazy:
    if is_lazy_array(values):
        return as_graph(values)
    if dask.is_dask_collection(values):
        raise TypeError(f"{name} is lazy, but a {type(values).__name__}: make it a Dask array")
    if stored := file_behind(values):
        return stored.lazy(block_terms())
    require_known(values, name)
    if not _is_array(values):
        values = _words(read_vector(values, name, call), name)
    # A name would hash all the values, and `asarray` would drop the mask of a chunk unseen.
    return core.from_array(values, block_terms(), name=False, asarray=False)


def _is_array(values: Any) -> bool:
    """Whether Dask can take it as it is. The rest is in memory, and read as `ntt.convolve` does."""
    if isinstance(values, np.ndarray):
        return type(values) in (np.ndarray, np.memmap) and values.dtype.kind in "iub"
    is_in_memory = type(values).__module__.partition(".")[0] in ("pandas", "torch")
    return isinstance(getattr(values, "dtype", None), np.dtype) and not is_in_memory


def _words(exact: Array, name: str) -> Array:
    if exact.dtype == object:
        raise ValueError(
            f"{name} must fit int64 or uint64: reduce it by the modulus, or cut it into limbs"
        )
    return exact


def _as_declared(block: Any, name: str, block_info: dict[int | None, Any]) -> Array:
    """Dask does not check a block against its array's dtype and chunks, on which our plan rests."""
    values, declared = np.asarray(unmasked(block, name)), block_info[None]
    dtype, shape = declared["dtype"], declared["chunk-shape"]
    if not np.can_cast(values.dtype, dtype):
        raise TypeError(f"{name} is declared to hold {dtype}, but a chunk holds {values.dtype}")
    if values.shape != shape:
        raise ValueError(
            f"a chunk of {name} has the shape {values.shape}, not the declared {shape}"
        )
    return values.astype(dtype, copy=False)


def _natural(block: Array, name: str) -> Array:
    if block.dtype.kind == "i" and block.size and block.min() < 0:
        raise ValueError(f"{name} has a negative limb: limbs are from 0 to 2^64 - 1, as in uint64")
    return block.astype(np.uint64, copy=False)
