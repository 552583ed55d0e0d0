"""Calling a kernel through ctypes: arrays as the structs of _cpp/ntt.h, and statuses as errors.

A struct is passed as its bytes, which is faster than a `ctypes.Structure`.
"""

from __future__ import annotations

import ctypes
import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ntt._base.types import Array
from ntt._bundle.runtime import header


@functools.cache
def call_for(engine: int | None, workers: int) -> Any:
    """An ntt_call. Threads share it, so two that fail at once may see the same error."""
    return ctypes.pointer(header.ntt_call(engine=engine, workers=workers))


def run(kernel: Any, call: Any, *arguments: Any) -> None:
    status = kernel(call, *arguments)
    if status == header.NTT_NO_MEMORY:
        raise MemoryError
    if status:
        raise ValueError(call.contents.error.decode())


def _address_reader() -> Callable[[Array], int]:
    """NumPy's C interface has the address of the data first in an array, after Python's header.

    Reading it there is ten times as fast as asking.
    """
    word_at = ctypes.c_size_t.from_address
    offset = object.__basicsize__
    sample = np.empty(1)
    is_cpython = sys.implementation.name == "cpython"
    if is_cpython and word_at(id(sample) + offset).value == sample.ctypes.data:
        return lambda array: word_at(id(array) + offset).value
    return lambda array: array.ctypes.data


address = _address_reader()


def as_matrix(words: Array) -> Any:
    if words.ndim == 1:
        return header.pack_matrix(address(words), 1, len(words), 0)
    rows, terms = words.shape
    stride = words.strides[0] // 8 if rows > 1 else 0
    return header.pack_matrix(address(words), rows, terms, stride)


def as_operand(words: Array, form: int) -> Any:
    return header.pack_operand(as_matrix(words), form)


def as_box(words: Array) -> Any:
    return header.pack_box(address(words), *words.shape, *(step // 8 for step in words.strides))


def as_residues(values: list[Array], constants: Array) -> Any:
    primes = len(values)
    addresses = (ctypes.c_void_p * primes)(*map(address, values))
    prime = address(constants)
    weights = prime + 8 * primes
    residues = header.ntt_residues(
        primes, values[0].size, prime, weights, ctypes.addressof(addresses)
    )
    residues.addresses = addresses  # which have to live as long as the struct
    return ctypes.byref(residues)
