"""The engine that needs no compiler."""

from __future__ import annotations

from ntt._base import cutoffs
from ntt._base.math.prime_field import NEAR_PRODUCT_LIMIT
from ntt._engines.interface import Engine, Machine
from ntt._engines.numpy.conversions import NumpyConversions
from ntt._engines.numpy.kernels import NumpyKernels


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
