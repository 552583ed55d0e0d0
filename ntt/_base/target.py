"""Where this source runs. The values here are those of the installed library.

A bundle is the same source with other values, which `_bundle/targets.py` chooses. The bundler
decides each `if` and conditional expression on them, also under `not`, or first in an `and` or an
`or`. It drops the branch that cannot run, whatever follows a `return` or `raise` that has become
unconditional, and all that only the dropped code refers to. That is how a bundle differs.

Import the module, as `from ntt._base import target`, and write `target.NAME` at each use.
"""

IS_BUNDLE = False  # whether it is one file for a judge, where the extension is absent
HAS_NUMPY = True  # without it there are no engines, and an exact array is a list
HAS_KERNELS = True  # whether to look for the native kernels, and to tell if they cannot run
COMPILES_KERNELS = False  # whether the judge builds them from C++, in its compile step
CHECKS_MEMORY = True  # whether a job that cannot fit is refused before it starts

# A bundle has these only if its solution names them.
HAS_RATIONALS = True  # QQ, or Fraction
HAS_EXTENSIONS = True  # GF
HAS_FIELDS = True  # either of those
HAS_SERIES = True  # Series. With NumPy it always has the series of other libraries.
