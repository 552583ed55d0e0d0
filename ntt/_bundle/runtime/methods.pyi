# The module that `_bundle/declarations.py` writes into a bundle.

class GeneratedMethods:
    """Each method of the extension's `Engine` that only hands its arguments to _cpp/ntt.h."""
