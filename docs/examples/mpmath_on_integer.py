"""mpmath on Integer, with no change to its source: python mpmath_on_integer.py [DIGITS]."""

import os
import sys

from ntt.integers import Integer

os.environ["MPMATH_NOGMPY"] = "1"  # before anything imports mpmath, as SymPy does

import mpmath


def use_integer() -> None:
    """Each module of mpmath makes its mantissas by MPZ, and by constants such as MPZ_ONE."""
    for name, module in list(sys.modules.items()):
        if name.startswith("mpmath."):
            for key, value in list(vars(module).items()):
                if key == "MPZ":
                    module.MPZ = Integer
                elif key.startswith("MPZ_") and type(value) is int:
                    setattr(module, key, Integer(value))
    mpmath.libmp.libmpf.int_cache.clear()  # small numbers, which the import made with int


if __name__ == "__main__":
    use_integer()
    mpmath.mp.dps = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    print(mpmath.exp(mpmath.pi * mpmath.sqrt(163)))
