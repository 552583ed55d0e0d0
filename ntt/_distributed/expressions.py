"""Dask's two kinds of array. With `array.query-planning`, `dask.array` makes expressions.

Those cannot be reshaped or stored. So all work here is on the arrays of `dask.array.core`, which
hold plain graphs under either setting, and only operands and results are converted.
"""

from __future__ import annotations

import dask.array as da
from dask.array import core

from ntt._base.types import Lazy


def is_lazy_array(values: object) -> bool:
    return isinstance(values, (da.Array, core.Array))


def as_graph(values: Lazy) -> Lazy:
    if isinstance(values, core.Array):
        return values
    planned = values.optimize()
    return core.Array(planned.__dask_graph__(), planned.name, planned.chunks, meta=planned._meta)


def as_configured(values: Lazy) -> Lazy:
    """As the kind of array that the user's other arrays are."""
    if da.Array is core.Array:
        return values
    from dask.array._array_expr._collection import from_graph

    keys = values.__dask_keys__()
    graph = dict(values.__dask_optimize__(values.__dask_graph__(), keys))
    return from_graph(graph, values._meta, values.chunks, keys, values.name)
