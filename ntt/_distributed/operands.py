"""Whatever users pass, as flat Dask arrays of words."""

from __future__ import annotations

import math
import mmap
from typing import Any

import dask.array as da
import numpy as np

from ntt._base.operands import SharedModulus
from ntt._base.types import Array, Lazy
from ntt._boundary.reading import read_vector, require_unmasked
from ntt._distributed.files import StoredArray
from ntt._distributed.graphs import block_terms


def terms(values: Any, name: str, shared: SharedModulus) -> Lazy:
    if _is_mapped_file(values):  # which Dask would copy into memory
        stored = StoredArray(values.filename, values.dtype, values.offset, len(values))
        lazy = stored.lazy(block_terms())
    elif _is_array(values):
        require_unmasked(values, name)
        lazy = values if isinstance(values, da.Array) else _wrapped(values)
    else:
        lazy = _wrapped(_words(read_vector(values, name, shared), name))
    if lazy.ndim != 1:
        raise ValueError(f"{name} must be a flat array, but has the shape {lazy.shape}")
    if math.isnan(lazy.size):
        raise ValueError(f"the length of {name} is unknown: call {name}.compute_chunk_sizes()")
    if lazy.dtype.kind not in "iub":
        raise TypeError(f"{name} must hold integers of at most 64 bits, not {lazy.dtype}")
    if lazy.size and not 0 < min(lazy.chunks[0]) <= max(lazy.chunks[0]) <= block_terms():
        lazy = lazy.rechunk(block_terms(), method="tasks")
    return lazy.map_blocks(_as_declared, lazy.dtype, name, meta=np.empty(0, lazy.dtype))


def limbs(values: Any, name: str) -> Lazy:
    lazy = terms(values, name, SharedModulus(None))
    if lazy.dtype.itemsize != 8:
        raise TypeError(
            f"{name} must hold limbs of 64 bits, not {lazy.dtype}: use .view('<u8') for smaller "
            "digits, or .astype('u8') if they are limbs"
        )
    return lazy.map_blocks(_natural, name, meta=np.empty(0, np.uint64))


def _is_mapped_file(values: Any) -> bool:
    """A slice of a mapping does not know its offset, and a private one may differ from its file."""
    if not isinstance(values, np.memmap) or values.ndim != 1:
        return False
    return isinstance(values.base, mmap.mmap) and values.mode != "c" and bool(values.filename)


def _is_array(values: Any) -> bool:
    """Whether Dask can take it as it is. The rest is in memory, and read as `ntt.convolve` does."""
    if isinstance(values, np.ndarray):
        return type(values) in (np.ndarray, np.memmap) and values.dtype.kind in "iub"
    is_in_memory = type(values).__module__.partition(".")[0] in ("pandas", "torch")
    return isinstance(getattr(values, "dtype", None), np.dtype) and not is_in_memory


def _wrapped(values: Any) -> Lazy:
    return da.from_array(values, block_terms(), name=False)  # a name would hash all of them


def _words(exact: Array, name: str) -> Array:
    if exact.dtype == object:
        raise ValueError(f"{name} must fit int64 or uint64: reduce it by the modulus first")
    return exact


def _as_declared(block: Any, dtype: np.dtype[Any], name: str) -> Array:
    """Dask does not check a block against the dtype of its array, on which our bounds rest."""
    require_unmasked(block, name)
    values = np.asarray(block)
    if not np.can_cast(values.dtype, dtype):
        raise TypeError(f"{name} is declared to hold {dtype}, but a chunk holds {values.dtype}")
    return values.astype(dtype, copy=False)


def _natural(block: Array, name: str) -> Array:
    if block.dtype.kind == "i" and block.size and block.min() < 0:
        raise ValueError(f"{name} has a negative limb: limbs are from 0 to 2^64 - 1, as in uint64")
    return block.astype(np.uint64, copy=False)
