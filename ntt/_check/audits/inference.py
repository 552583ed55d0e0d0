"""Finding what a subject computes, from its name and from a few small calls.

The shape of a result decides. Its values only choose among transforms of one shape, where no one is
the usual mistake for another. So a correlation counts as a wrong convolution unless it is stated.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check import inputs, layouts, rounding
from ntt._check.audits.kinds import KINDS, Kind, options_of
from ntt._check.audits.subjects import Hang, Subject
from ntt._check.causes import factors
from ntt._check.comparison import l2_norm
from ntt._math.modes import LINEAR_MODES

_HALF_SPECTRUM = ((33,),)  # of 64 terms
# The shapes of the operands of each call. Some subjects take only powers of two, or only one.
_CALLS: list[tuple[Shape, ...]] = [
    ((12,),),
    ((12,), (5,)),
    ((16,),),
    ((16,), (4,)),
    ((16,), (16,)),
    ((64,),),
    _HALF_SPECTRUM,
    *(((n,),) for n in (4, 8, 32, 128, 256, 512, 1024, 2048, 4096)),
    ((4, 8),),
    ((8, 8),),
    ((4, 4, 4),),
]
_NEAR = 0.05  # the relative error of a result that is meant to be this kind, in any precision
_MIRRORED = "dct", "dst"
_NAMES_AXES = re.compile(r"(r?)fft(n|_?[23]d|[23](?![0-9a-z]))", re.IGNORECASE)


def infer(subject: Subject, name: str | None, stated: dict[str, Any], dtype: np.dtype[Any]) -> Kind:
    """`stated` holds the options that were given."""
    candidates = list(_candidates(subject, name, stated))
    if not candidates:
        raise _misplaced(name, stated)
    if name and len(candidates) == 1 and not candidates[0].has_several_axes:
        return candidates[0]
    outcomes: dict[tuple[Shape, ...], str] = {}
    wants_axes = candidates[0].has_several_axes
    for shapes in sorted(_CALLS, key=lambda shapes: wants_axes and len(shapes[0]) == 1):
        suited = [kind for kind in candidates if _suits(kind, shapes)]
        for result, operands in _results(subject, shapes, dtype) if suited else ():
            if isinstance(result, Hang):
                return candidates[0]
            if isinstance(result, BaseException):
                outcomes.setdefault(shapes, f"raises {subject.brief(result)}")
            elif (kind := _choice(subject, suited, operands, result)) is None:
                outcomes.setdefault(shapes, f"returns the shape {_shape(result)}")
            else:
                return _with_dimensions(subject, kind, len(shapes[0]), dtype)
    if name or not subject.bears_any_call:  # the audit itself will tell what goes wrong
        return candidates[0]
    if any(stated.keys() - {*options_of(each)} - {"norm"} for each in KINDS):
        raise _misplaced(str(infer(subject, None, {}, dtype)), stated)
    raise ValueError(
        "the function must be like fft(x), rfft(x), dct(x) or convolve(a, b), but for 12 numbers "
        f"it {outcomes[_CALLS[0]]}, and for 12 and 5 it {outcomes[_CALLS[1]]}. "
        "If it takes only other sizes, state its kind"
    )


def _misplaced(name: str | None, stated: dict[str, Any]) -> ValueError:
    options = " and ".join(sorted(stated.keys() - {"norm"}))
    advice = "leave that out, or state another kind" + ", such as irfft" * ("inverse" in stated)
    return ValueError(f"{name or 'any one kind of function'} does not take {options}: {advice}")


def _candidates(subject: Subject, name: str | None, stated: dict[str, Any]) -> Iterator[Kind]:
    """Those that have the stated options, with the likeliest first."""
    for each in [name] if name else _names(subject):
        if not _takes(each, stated):
            continue
        choices = _open_choices(subject, is_named=name is not None, is_mirrored=each in _MIRRORED)
        choices.update({key: [value] for key, value in stated.items()})
        takes = options_of(each)
        for values in itertools.product(*(choices[key] for key in takes)):
            kind = Kind(each)._replace(**dict(zip(takes, values)))
            if kind.has_several_axes:
                kind = kind._replace(dimensions=(2,))
            if name or subject.bears_any_call or not (kind.is_product or kind.has_several_axes):
                yield kind


def _names(subject: Subject) -> list[str]:
    """The kinds that can be inferred. Those that the subject's own name hints at come first."""
    hinted = [each for each in _MIRRORED if each in subject.own_name.lower()]
    if match := _NAMES_AXES.search(subject.own_name):
        hinted += ["rfftn", "fftn"] if match[1] else ["fftn", "rfftn"]
    return hinted + [each for each in KINDS if each not in (*hinted, "correlation")]


def _takes(name: str, stated: dict[str, Any]) -> bool:
    """Any kind may be called forward, and irfft inverse."""
    allowed = {*options_of(name), "norm"}
    if name == "irfft" or not stated.get("inverse"):
        allowed.add("inverse")
    return stated.keys() <= allowed


def _open_choices(subject: Subject, is_named: bool, is_mirrored: bool) -> dict[str, Any]:
    """The values that each option may have where it was not stated."""
    directions = [True] if re.match("i(fft|dct|dst)", subject.own_name) else [False]
    if is_mirrored and not is_named and directions == [False]:
        directions.append(True)
    return {
        "norm": ["backward"],
        "inverse": directions,
        "mode": LINEAR_MODES,
        "layout": layouts.LAYOUTS,
        "type": [subject.keywords.get("type", 2)] if is_named else [2, 3, 4, 1],
    }


def _suits(kind: Kind, shapes: tuple[Shape, ...]) -> bool:
    if shapes == _HALF_SPECTRUM:
        return kind.name == "irfft"
    return len(shapes) == 1 + kind.is_product and (len(shapes[0]) > 1) == kind.has_several_axes


def _results(
    subject: Subject, shapes: tuple[Shape, ...], dtype: np.dtype[Any]
) -> Iterator[tuple[Any, list[Array]]]:
    """For real operands, and then for the same as complex ones. They are small enough for Q15."""
    random = np.random.default_rng(0)
    real = [(random.normal(size=shape) / 64).astype(dtype) for shape in shapes]
    options = {"n": 64} if shapes == _HALF_SPECTRUM and subject.takes_n else {}
    yield subject.call(real, **options), real
    if len(real) == 1:
        yield subject.call([real[0] + 0j], **options), real


def _choice(subject: Subject, kinds: list[Kind], operands: list[Array], result: Any) -> Kind | None:
    """Of those with the right shape: one that is near, or is but for a factor, or the first."""
    distances = {kind: _distances(subject, kind, operands, result) for kind in kinds}
    fitting = {kind: pair for kind, pair in distances.items() if pair is not None}
    return min(fitting, key=lambda kind: [not x < _NEAR for x in fitting[kind]], default=None)


def _distances(
    subject: Subject, kind: Kind, operands: list[Array], result: Any
) -> tuple[float, float] | None:
    """The relative error, as it is and with the best factor. None if the shape is another."""
    problem = kind.problem(operands)
    shapes = [problem.shape]
    if kind.layout == "packed":  # which may also be half as many complex numbers
        shapes.append((problem.shape[0] // 2,))
    result = subject.shaped(result, problem.shape)
    if _shape(result) not in shapes:
        return None
    try:
        given = inputs.read_any(result, "result")
        values = given.doubles("result")
    except (TypeError, ValueError, OverflowError):
        return (np.inf, np.inf) if _shape(result) == problem.shape else None
    if (problem := problem.as_given_in(given)).shape != given.shape:
        return None
    truth = rounding.nearest(problem.reference.values)
    with np.errstate(all="ignore"):
        scaled = values / factors.fitted(values, truth)
        return l2_norm(values - truth) / l2_norm(truth), l2_norm(scaled - truth) / l2_norm(truth)


def _with_dimensions(subject: Subject, kind: Kind, seen: int, dtype: np.dtype[Any]) -> Kind:
    """One that takes two axes is also held to three, if its name or its result says so."""
    if seen != 2:
        return kind._replace(dimensions=(seen,))
    if subject.bears_any_call:
        for result, operands in _results(subject, _CALLS[-1], dtype):
            if isinstance(result, BaseException):
                continue
            distances = _distances(subject, kind, operands, result)
            if distances and (re.search("fft(n|_?3)", subject.own_name) or distances[1] < _NEAR):
                return kind._replace(dimensions=(2, 3))
    return kind


def _shape(result: Any) -> Shape:
    try:
        return tuple(np.shape(result))
    except (ValueError, RuntimeError):  # ragged, or a list of tensors that NumPy cannot read
        return (len(result),)
