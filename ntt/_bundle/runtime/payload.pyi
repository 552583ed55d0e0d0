# The module that `_bundle/kernels.py` writes into a bundle, with the names that its target needs.

MACHINE_CODE: str  # the library of a `binary` bundle, compressed by zlib and in base 64
FILES: dict[str, str]  # the C++ of a `cpp` bundle, by its path in _cpp
KEY: str  # a digest of those files and of the recipe
