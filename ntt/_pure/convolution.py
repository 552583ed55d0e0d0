"""`convolve` and `multiply` for flat sequences, with the conventions of their namesakes."""

from __future__ import annotations

import operator
from typing import Any

from ntt._base.arguments import choice, integer, modulus
from ntt._pure import products


def read(values: Any, name: str, mod: int | None) -> list[int]:
    """A new list of reduced, built-in ints."""
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise TypeError(f"{name} must be a sequence of integers, not {type(values).__name__}")
    items = list(values)
    try:
        numbers = [int(operator.index(item)) for item in items]
    except TypeError:
        numbers = [integer(item, f"{name}[{i}]") for i, item in enumerate(items)]
    return products.reduced(numbers, mod)


def convolve(
    a: Any, b: Any, mod: Any = None, *, mode: str = "full", n: Any = None, method: str = "auto"
) -> list[int]:
    """As `ntt.convolve`, in one dimension. The result is a list."""
    mod = modulus(mod)
    wraps = choice(mode, "mode", ("full", "same", "valid", "cyclic", "negacyclic")).endswith("ic")
    direct = choice(method, "method", ("auto", "direct", "ntt", "fft")) == "direct"
    if n is not None and not wraps:
        raise ValueError(f"n is for the cyclic and negacyclic modes, not {mode!r}")
    x = read(a, "a", mod)
    y = x if a is b else read(b, "b", mod)
    short, long = sorted([len(x), len(y)])
    period = long if n is None else integer(n, "n", 1)
    if not short:
        return []
    full = products.product(x, y, mod, direct)
    if mode == "same":
        return full[(len(y) - 1) // 2 :][: len(x)]
    if not wraps:
        return full if mode == "full" else full[short - 1 : long]
    out = [0] * period
    for i, value in enumerate(full):
        out[i % period] += -value if mode == "negacyclic" and i // period % 2 else value
    return products.reduced(out, mod)


def multiply(x: Any, y: Any, *, method: str = "auto") -> int:
    """As `ntt.multiply`. Every method gives the same result, so all take the fastest way."""
    choice(method, "method", ("auto", "ntt", "schonhage-strassen", "fft"))
    return products.multiply(integer(x, "x"), integer(y, "y"))
