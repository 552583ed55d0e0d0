"""The ways to and from exact arrays that every target has. Without NumPy, one is a flat list.

A public function that imports no other reading or writing runs in a `pure` bundle too.
"""

# ruff: noqa: F401
from ntt._base import target

if target.HAS_NUMPY:
    from ntt._api.boundary.reading import broadcast, entries, read_shaped, read_vector
    from ntt._api.boundary.writing import result_dtype, write, write_shaped
    from ntt._core.exact import magnitude
else:
    from ntt._api.boundary.lists import (
        broadcast,
        entries,
        magnitude,
        read_shaped,
        read_vector,
        result_dtype,
        write,
        write_shaped,
    )
