"""The binary formats that a result may have been computed or stored in."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np


class Precision(NamedTuple):
    name: str
    digits: int  # so whole numbers are exact up to 2^digits
    least_exponent: int  # of the smallest subnormal

    @property
    def epsilon(self) -> float:
        return 2.0 ** (1 - self.digits)

    @property
    def adjective(self) -> str:
        return {8: "bfloat16", 11: "half", 24: "single", 53: "double"}.get(self.digits, "extended")


def of(dtype: Any) -> Precision:
    """That of a NumPy type. Integers count as doubles."""
    dtype = np.dtype(dtype if np.dtype(dtype).kind in "fc" else np.float64)
    info = np.finfo(dtype)
    return Precision(dtype.name, int(info.nmant) + 1, int(info.minexp - info.nmant))


def coarsest(*precisions: Precision) -> Precision:
    return min(precisions, key=lambda precision: precision.digits)


DOUBLE, SINGLE, HALF = of(np.float64), of(np.float32), of(np.float16)
BFLOAT16 = Precision("bfloat16", 8, -133)
