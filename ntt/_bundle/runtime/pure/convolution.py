"""`convolve`, `correlate` and `multiply` for flat sequences, as their namesakes do them."""

from __future__ import annotations

from typing import Any

from ntt._api.boundary.call import Call
from ntt._api.boundary.lists import read_vector, write
from ntt._api.boundary.operands import is_sequence
from ntt._base import target
from ntt._base.arguments import choice, integer
from ntt._base.foreign import as_numpy_convolves, is_array
from ntt._base.math.modes import LINEAR_MODES, WRAPPING_MODES, mode_window
from ntt._base.named_rings import is_named
from ntt._core.rings.list_fields import list_field_for
from ntt._engines.lists import products


def convolve(
    a: Any, b: Any, mod: Any = None, *, mode: str = "full", n: Any = None, method: str = "auto"
) -> Any:
    """As `ntt.convolve`, in one dimension."""
    wraps = choice(mode, "mode", (*LINEAR_MODES, *WRAPPING_MODES)) in WRAPPING_MODES
    if n is not None and not wraps:
        raise ValueError(f"n is only for the cyclic modes, not {mode!r}: slice the result")
    if wraps and is_sequence(n):
        n, *more = read_vector(n, "n") or [0]
        if more:
            raise ValueError("n must be one length, as there is one axis")
    call = Call(mod)
    x, y = _read(call, a, b)
    out = _product(x, y, call.mod, "full" if wraps else mode, method)
    period = max(len(x), len(y)) if n is None else integer(n, "n", 1)
    if wraps and out:
        if target.HAS_FIELDS and is_named(call.mod):
            field = list_field_for(call.mod)
            out = field.lift(field.fold(field.reduce(out), period, 1 if mode == "cyclic" else -1))
        else:
            out = products.reduced(_folded(out, period, mode == "negacyclic"), call.mod)
    return write(call, out, is_array(a) or is_array(b))


def correlate(a: Any, b: Any, mod: Any = None, *, mode: str = "full", method: str = "auto") -> Any:
    """As `ntt.correlate`, in one dimension."""
    call = Call(mod)
    x, y = _read(call, a, b)
    out = _product(x, y[::-1], call.mod, choice(mode, "mode", LINEAR_MODES), method)
    return write(call, out, is_array(a) or is_array(b))


def _read(call: Call, a: Any, b: Any) -> tuple[list[int], list[int]]:
    a, b = as_numpy_convolves(a, b)
    first = read_vector(a, "a", call)
    second = first if a is b else read_vector(b, "b", call)
    if target.HAS_FIELDS and is_named(call.mod):
        return first, second
    x = products.reduced(first, call.mod)
    return x, x if a is b else products.reduced(second, call.mod)


def _product(x: list[int], y: list[int], mod: Any, mode: str, method: str) -> list[int]:
    direct = choice(method, "method", ("auto", "direct", "ntt", "fft")) == "direct"
    if target.HAS_FIELDS and is_named(mod):
        field = list_field_for(mod)
        full: list[int] = field.lift(field.multiply(field.reduce(x), field.reduce(y)))
    else:
        full = products.product(x, y, mod, direct) if x and y else []
    return full[mode_window(len(x), len(y), mode)]


def _folded(values: list[int], period: int, alternating: bool) -> list[int]:
    out = [0] * period
    for i, value in enumerate(values):
        out[i % period] += -value if alternating and i // period % 2 else value
    return out


def multiply(x: Any, y: Any, *, method: str = "auto") -> int:
    """As `ntt.multiply`. Every method gives the same result, so all take the fastest way."""
    choice(method, "method", ("auto", "ntt", "schonhage-strassen", "fft"))
    return products.multiply(integer(x, "x"), integer(y, "y"))
