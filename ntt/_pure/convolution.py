"""`convolve` and `multiply` for flat sequences, with the conventions of their namesakes."""

from __future__ import annotations

from typing import Any

from ntt._base.arguments import choice, integer
from ntt._base.operands import SharedModulus, is_sequence
from ntt._lists import products
from ntt._pure.operands import read, write


def convolve(
    a: Any, b: Any, mod: Any = None, *, mode: str = "full", n: Any = None, method: str = "auto"
) -> Any:
    """As `ntt.convolve`, in one dimension."""
    shared = SharedModulus(mod)
    wraps = choice(mode, "mode", ("full", "same", "valid", "cyclic", "negacyclic")).endswith("ic")
    direct = choice(method, "method", ("auto", "direct", "ntt", "fft")) == "direct"
    if n is not None and not wraps:
        raise ValueError(f"n is for the cyclic and negacyclic modes, not {mode!r}")
    x = read(a, "a", shared)
    y = x if a is b else read(b, "b", shared)
    mod = shared.value
    x = products.reduced(x, mod)
    y = x if a is b else products.reduced(y, mod)
    short, long = sorted([len(x), len(y)])
    if is_sequence(n):
        n, *more = read(n, "n", SharedModulus(None)) or [0]
        if more:
            raise ValueError("n must be one length, as there is one axis")
    period = long if n is None else integer(n, "n", 1)
    out = products.product(x, y, mod, direct) if short else []
    if mode == "same":
        out = out[(len(y) - 1) // 2 :][: len(x)]
    elif mode == "valid":
        out = out[short - 1 : long]
    elif wraps and short:
        out = products.reduced(_folded(out, period, mode == "negacyclic"), mod)
    return write(out, mod, a, b)


def _folded(values: list[int], period: int, alternating: bool) -> list[int]:
    out = [0] * period
    for i, value in enumerate(values):
        out[i % period] += -value if alternating and i // period % 2 else value
    return out


def multiply(x: Any, y: Any, *, method: str = "auto") -> int:
    """As `ntt.multiply`. Every method gives the same result, so all take the fastest way."""
    choice(method, "method", ("auto", "ntt", "schonhage-strassen", "fft"))
    return products.multiply(integer(x, "x"), integer(y, "y"))
