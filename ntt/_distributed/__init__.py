"""Products as graphs of Dask tasks. Dask schedules, moves, spills and retries them."""

from __future__ import annotations

try:
    import dask.array  # noqa: F401
    import distributed  # noqa: F401
except ImportError as error:
    raise ImportError(
        f"products larger than memory need Dask ({error}): install the extra 'distributed', as in "
        "pip install 'exact-ntt[distributed]', or in a checkout, pip install '.[distributed]'"
    ) from None
