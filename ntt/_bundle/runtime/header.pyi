# The constants, structs and functions of _cpp/ntt.h, which `_bundle/declarations.py` writes into a
# bundle under their C names. For a struct ntt_NAME, pack_NAME gives its bytes from its fields.

from typing import Any

def __getattr__(name: str) -> Any: ...
