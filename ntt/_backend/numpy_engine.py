"""The engine that needs no compiler."""

from __future__ import annotations

from ntt._backend.interface import Engine, Machine
from ntt._backend.numpy_conversions import NumpyConversions
from ntt._backend.numpy_kernels import NumpyKernels
from ntt._base import cutoffs
from ntt._math.prime_field import NEAR_PRODUCT_LIMIT


def build() -> Engine:
    machine = Machine(
        costs=cutoffs.NUMPY_COSTS,
        truncates=False,
        prime_limit=NEAR_PRODUCT_LIMIT,
        leaves=(1, 1, 1),
        integer_footprint=36,
    )
    return Engine(
        name="numpy", kernels=NumpyKernels(), conversions=NumpyConversions(), machine=machine
    )
